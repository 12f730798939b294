/* A tree that is too wide or too tall for a page is set in pieces: a premise is replaced by a name,
 * and derived below under that name. */
#include "checker/derivation/latex.h"

/* In characters and in inferences. What is still too wide is scaled down. */
enum { PAGE_WIDTH = 215, PAGE_HEIGHT = 7, NAME_WIDTH = 5, GAP = 4, MOST_IN_A_ROW = 14 };

static const char PREAMBLE[] =
    "\\documentclass{article}\n"
    "\\usepackage[a4paper,landscape,margin=15mm,includefoot]{geometry}\n"
    "\\usepackage{amssymb,graphicx,mathpartir}\n"
    "\\setlength{\\parindent}{0pt}\n"
    "\\raggedright\n"
    "% \\step{rule}{premises}{conclusion}, and \\tree{...} around a whole one.\n"
    "\\newcommand{\\step}[3]{\\inferrule*[right=#1]{#2}{#3}}\n"
    "\\newcommand{\\effect}[1]{\\mbox{\\ttfamily\\slshape #1}}\n"
    "\\newsavebox{\\treebox}\n"
    "\\newcommand{\\tree}[1]{%\n"
    "  \\sbox{\\treebox}{\\footnotesize\\hsize=400cm $#1$}%\n"
    "  \\par\\medskip\\centerline{\\ifdim\\wd\\treebox>\\linewidth\n"
    "    \\resizebox{\\linewidth}{!}{\\usebox{\\treebox}}\\else\\usebox{\\treebox}\\fi}"
    "\\medskip}\n"
    "\\begin{document}\n";

typedef struct {
    size_t width, height;
} Size;

typedef struct {
    const Inference *inference;
    unsigned name;
} Piece;

typedef struct {
    Latex *latex;
    const Derived *derived;
    VEC(Piece) pieces; /* named, in order */
} Setter;

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

static size_t width_of(Text *text) {
    size_t width = 0;
    for (size_t i = 0; i < text->count; i++) {
        width += (text->items[i] & 0xc0) != 0x80;
    }
    text_free(text);
    return width;
}

static size_t width_of_effects(const Derived *derived, const Inference *inference) {
    Text text = {0};
    judgement_print_effects(derived, inference, &text);
    return width_of(&text);
}

/* If nothing in it is named. It stops counting once that cannot fit. */
static Size size_of(const Derived *derived, const Inference *inference, size_t levels) {
    enum { RULE_WIDTH = 9 };
    Text text = {0};
    judgement_print(derived, inference, NOTATION_PLAIN, &text);
    Size above = {width_of_effects(derived, inference), 0};
    for (const Inference *premise = inference->premises;
         premise && levels && above.width <= PAGE_WIDTH; premise = premise->next) {
        Size size = size_of(derived, premise, levels - 1);
        above = (Size){above.width + size.width + GAP, larger(above.height, size.height)};
    }
    return (Size){larger(above.width, width_of(&text)) + RULE_WIDTH, above.height + 1};
}

static bool is_leaf(const Inference *inference) {
    return inference->kind == INFERENCE_SHOWN || inference->kind == INFERENCE_CUT;
}

static void set_name(Setter *setter, const Inference *inference) {
    Piece piece = {inference, ++setter->latex->named};
    vec_push(&setter->pieces, piece);
    text_format(&setter->latex->text, "\\mathcal{D}_{%u}", piece.name);
}

static void set_inference(Setter *setter, const Inference *inference, Size room);

/* An only premise may itself be set in part. Of several, those that fit whole are set, from the
 * left. */
static void set_premises(Setter *setter, const Inference *inference, Size room) {
    Text *out = &setter->latex->text;
    size_t count = 0;
    for (const Inference *premise = inference->premises; premise; premise = premise->next) {
        count++;
    }
    size_t reserved = count * (NAME_WIDTH + GAP) + width_of_effects(setter->derived, inference);
    size_t spare = room.width > reserved ? room.width - reserved : 0;
    size_t place = 0;
    for (const Inference *premise = inference->premises; premise; premise = premise->next) {
        text_add(out, !place ? "" : place % MOST_IN_A_ROW ? " \\\\\n" : " \\\\\\\\\n");
        place++;
        Size size = size_of(setter->derived, premise, count == 1 ? 0 : room.height);
        if (is_leaf(premise) || (size.width <= spare && size.height < room.height)) {
            set_inference(setter, premise, (Size){count == 1 ? spare : SIZE_MAX, room.height - 1});
            spare -= size.width < spare ? size.width : spare;
        } else {
            set_name(setter, premise);
        }
    }
}

static void set_inference(Setter *setter, const Inference *inference, Size room) {
    const Derived *derived = setter->derived;
    Text *out = &setter->latex->text;
    if (is_leaf(inference)) {
        judgement_print(derived, inference, NOTATION_LATEX, out);
        return;
    }
    text_format(out, "\\step{%s}{",
                inference->rule == NO_RULE
                    ? "none"
                    : semantics_rule_name(derived->semantics, inference->rule));
    set_premises(setter, inference, room);
    Text effects = {0};
    judgement_print_effects(derived, inference, &effects);
    if (effects.count) {
        text_format(out, "%s\\effect{", inference->premises ? " \\\\\n" : "");
        latex_escape(text_string(&effects), out);
        text_add(out, "}");
    }
    text_add(out, effects.count || inference->premises ? "}\n{" : " }{");
    judgement_print(derived, inference, NOTATION_LATEX, out);
    text_add(out, "}");
    text_free(&effects);
}

static void set_tree(Setter *setter, Piece piece) {
    Text *out = &setter->latex->text;
    text_add(out, "\\tree{");
    if (piece.name) {
        text_format(out, "\\mathcal{D}_{%u} = {}", piece.name);
    }
    set_inference(setter, piece.inference, (Size){PAGE_WIDTH, PAGE_HEIGHT});
    text_add(out, "}\n");
}

static void add_typed(Latex *latex, const char *before, const char *text, const char *after) {
    text_format(&latex->text, "%s\\texttt{", before);
    latex_escape(text, &latex->text);
    text_format(&latex->text, "}%s\n", after);
}

void latex_begin(Latex *latex, const char *title) {
    text_add(&latex->text, PREAMBLE);
    add_typed(latex, "\\section*{Derivations of ", title, "}");
}

void latex_add_heading(Latex *latex, const char *heading) {
    add_typed(latex, "\n\\subsection*{", heading, "}");
}

void latex_add_note(Latex *latex, const char *note) {
    add_typed(latex, "\\par{\\small", note, "\\par}");
}

void latex_add(Latex *latex, const Derived *derived) {
    Setter setter = {.latex = latex, .derived = derived};
    text_format(&latex->text, "\\subsubsection*{In the %s semantics}\n",
                semantics_name(derived->semantics));
    for (const Inference *tree = derived->trees; tree; tree = tree->next) {
        vec_push(&setter.pieces, (Piece){tree, 0});
        for (size_t i = 0; i < setter.pieces.count; i++) {
            set_tree(&setter, setter.pieces.items[i]);
        }
        setter.pieces.count = 0;
    }
    vec_free(&setter.pieces);
    Text note = {0};
    derived_print_omitted(derived, &note);
    if (note.count) {
        latex_add_note(latex, text_string(&note));
    }
    text_free(&note);
}

void latex_end(Latex *latex) {
    text_add(&latex->text, "\\end{document}\n");
}
