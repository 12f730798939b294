/* The assembler copies style.css into the program, so it stays a file that CSS tools can read. */
#include "checker/report/html/html.h"

__asm__(".pushsection .rodata\n"
        ".globl report_style\n"
        ".type report_style, %object\n"
        "report_style:\n"
        ".incbin \"checker/report/html/style.css\"\n"
        ".byte 0\n"
        ".size report_style, . - report_style\n"
        ".popsection\n");
