// Users' text stays text. Each function returns its argument written so that the named language
// shows it as it is and runs none of it. Control characters and invalid UTF-8 become U+FFFD, except
// that tabs and line ends become spaces.
#pragma once

const char *escape_terminal(const char *text);

// For a paragraph, a heading or a table cell of CommonMark and of GitHub's dialect.
const char *escape_markdown(const char *text);

// For text mode. Where pdfLaTeX has no glyph, it shows [U+XXXX].
const char *escape_latex(const char *text);

// For an element's contents or a quoted attribute.
const char *escape_html(const char *text);

// One whole field, quoted if need be. Text that a spreadsheet would run as a formula gets a leading
// apostrophe; a signed number does not.
const char *escape_csv(const char *text);

// One whole string literal, with its quotes. Show it `noenhanced`, and never as a tic's label,
// which is a format.
const char *escape_gnuplot(const char *text);
