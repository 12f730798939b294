/* The files of a report, other than its JSON. */
#ifndef CHECKER_REPORT_FORMATS_H
#define CHECKER_REPORT_FORMATS_H

#include "checker/report/outline.h"

void write_markdown(const Outline *outline, Text *out);
void write_html(const Outline *outline, Text *out);
void write_junit(const Outline *outline, Text *out);
void write_sarif(const Outline *outline, Text *out);

#endif
