/* From text as it is stored to lines as they are drawn, a glyph at a time from left to right. */
#pragma once

/* Breaks the text into lines no wider than `wrap`, unless that is 0, where a line is `height` high.
 * With FriBidi, it also turns Hebrew and Arabic round, and joins Arabic's letters. The result is
 * valid UTF-8 with '\n' between the lines, for the caller to free. */
char *cg_lines_arrange(const char *text, double height, double wrap);
