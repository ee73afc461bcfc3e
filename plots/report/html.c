#include "plots/report/html.h"

#include <string.h>

static const char style[] =
    "body{font:15px/1.5 system-ui,sans-serif;color:#1a1a1a;background:#fff;max-width:62rem;"
    "margin:2rem auto;padding:0 1rem}\n"
    "h1{margin-bottom:.3rem}h2{margin-top:2.2rem;border-bottom:1px solid #ccc;break-after:avoid}\n"
    "h1,h3,h4,p,li,dd,figcaption{overflow-wrap:anywhere}h3,h4,dt,h2+p{break-after:avoid}\n"
    "h3{margin:1.8rem 0 0}h4{margin:1rem 0 .3rem}nav{font-size:.9em}nav a{margin-right:1em}\n"
    "dl{margin:0}dt{float:left;clear:left;color:#505050}dd{margin:0 0 .2rem 7.5em}\n"
    "dd td,dd th{overflow-wrap:normal}dd td.prose{overflow-wrap:anywhere;width:68%}\n"
    ".pass{background:#dff3e8}.inconclusive{background:#fdf0cc}.fail{background:#fbdcd6}\n"
    "td.pass,td.inconclusive,td.fail{text-align:left;font-weight:600;border-left:2px solid #fff}\n"
    "span{padding:.1em .5em;font-size:.85em}table small{font-weight:400}.prose{text-align:left}\n"
    ".headline{padding:.7rem 1rem;margin:1rem 0;border:1px solid #888;break-inside:avoid}\n"
    ".headline strong{font-size:1.25em}.headline p{margin:.2rem 0 0}\n"
    ".warning{border-left:4px solid #d55e00;background:#fdf3ec;padding:.5rem .8rem}\n"
    ".finding{border:3px solid #b00020;background:#fff0f0;padding:0 1rem;margin:1rem 0}\n"
    ".finding h2{color:#b00020;border:0;margin-top:1rem}.finding pre{background:#fff}\n"
    "ul.warning{padding-left:1.8rem}\n"
    ".note,figcaption,small{color:#505050}.note,figcaption{font-size:.9em}\n"
    "figure{margin:1.5rem 0 2.5rem;break-inside:avoid}img{width:100%;max-width:900px}\n"
    ".table{overflow-x:auto}table{border-collapse:collapse;font-size:.87em}\n"
    "th,td{padding:.25rem .55rem;text-align:right;border-bottom:1px solid #ddd;vertical-align:top;"
    "font-variant-numeric:tabular-nums}\n"
    "th{vertical-align:bottom;border-bottom:2px solid #888}tr{break-inside:avoid}\n"
    "small{display:block;white-space:nowrap}\n"
    "pre{background:#f5f5f5;padding:.8rem;font-size:.85em;white-space:pre-wrap;"
    "overflow-wrap:anywhere}\n"
    "@page{margin:15mm}\n"
    "@media print{body{margin:0;padding:0;max-width:none;font-size:9.5pt;print-color-adjust:exact}"
    "nav{display:none}img{width:80%;max-height:215mm;object-fit:contain}figure{margin:1rem 0}"
    "h2{margin-top:1.4rem}small{white-space:normal}dd "
    "small{white-space:nowrap}table{font-size:7.5pt}"
    "th,td{padding:.15rem .25rem}.table{overflow:visible}}\n";

static void write_text(const plots_html *html, const char *text) {
    for (text = text_block(html->arena, text); *text != '\0'; text++) {
        if (strchr("&<>\"'", *text) != NULL) {
            fprintf(html->out, "&#%d;", *text);
        } else {
            fputc(*text, html->out);
        }
    }
}

void plots_html_element(const plots_html *html, const char *tag, const char *text) {
    fprintf(html->out, "<%s>", tag);
    write_text(html, text);
    fprintf(html->out, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

void plots_html_begin(const plots_html *html, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\""
          " content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n",
          html->out);
    plots_html_element(html, "title", title);
    fprintf(html->out, "<style>\n%s</style>\n</head>\n<body>\n", style);
}

void plots_html_end(const plots_html *html) {
    fputs("</body>\n</html>\n", html->out);
}

void plots_html_verdict_heading(const plots_html *html, const char *tag, const char *text,
                                const char *outcome) {
    fprintf(html->out, "<%s>", tag);
    write_text(html, text);
    if (outcome != NULL) {
        fprintf(html->out, " <span class=\"%s\">%s</span>", outcome, outcome);
    }
    fprintf(html->out, "</%s>\n", tag);
}

/* NULL for none. */
static const char *class_of(const plots_table *table, size_t column, const char *cell) {
    if (table->ends_in_prose && column + 1 == table->headings.count) {
        return "prose";
    }
    bool may_judge = table->first_verdict > 0 && column >= table->first_verdict;
    for (results_outcome outcome = 0; may_judge && outcome <= RESULTS_FAIL; outcome++) {
        const char *name = results_outcome_name(outcome);
        if (strncmp(cell, name, strlen(name)) == 0) {
            return name;
        }
    }
    return NULL;
}

static void write_cell(const plots_html *html, const char *tag, const char *class_name,
                       const char *cell) {
    size_t length = strcspn(cell, "\n");
    if (class_name == NULL) {
        fprintf(html->out, "<%s>", tag);
    } else {
        fprintf(html->out, "<%s class=\"%s\">", tag, class_name);
    }
    write_text(html, text_format(html->arena, "%.*s", (int)length, cell));
    if (cell[length] != '\0') {
        plots_html_element(html, "small", cell + length + 1);
    }
    fprintf(html->out, "</%s>", tag);
}

void plots_html_table(const plots_html *html, const plots_table *table) {
    size_t columns = table->headings.count;
    fputs("<div class=\"table\"><table>\n<thead><tr>\n", html->out);
    for (size_t i = 0; i < columns; i++) {
        bool is_left = table->first_verdict > 0 && i >= table->first_verdict;
        write_cell(html, "th", is_left ? "prose" : NULL, table->headings.items[i]);
    }
    fputs("</tr></thead>\n<tbody>\n", html->out);
    for (size_t first = 0; first < table->cells.count; first += columns) {
        fputs("<tr>", html->out);
        for (size_t i = 0; i < columns; i++) {
            const char *cell = table->cells.items[first + i];
            write_cell(html, "td", class_of(table, i, cell), cell);
        }
        fputs("</tr>\n", html->out);
    }
    fputs("</tbody>\n</table></div>\n", html->out);
    for (size_t i = 0; i < table->notes.count; i++) {
        plots_html_element(html, "p class=\"note\"", table->notes.items[i]);
    }
}

static void write_base64(FILE *out, plots_bytes data) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < data.size_bytes; at += 3) {
        size_t left = data.size_bytes - at;
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++) {
            group = group << 8 | (i < left ? (unsigned char)data.bytes[at + i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            fputc(i <= left ? digits[group >> (18 - 6 * i) & 63] : '=', out);
        }
    }
}

void plots_html_svg(const plots_html *html, plots_bytes svg, const char *description) {
    fputs("<img alt=\"", html->out);
    write_text(html, description);
    fputs("\" src=\"data:image/svg+xml;base64,", html->out);
    write_base64(html->out, svg);
    fputs("\">\n", html->out);
}
