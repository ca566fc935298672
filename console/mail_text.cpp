#include "console/mail_text.hpp"

#include "console/screen.hpp"
#include "core/mail/body.hpp"

namespace console {
namespace {

constexpr std::size_t max_drawn_bytes = std::size_t{256} * 1024;

// A space has no foreground, so it belongs to a run of any.
bool continues_run(const Cell& cell, Ink ink) {
    return cell.ink == ink || (cell.glyph == " " && cell.ink.background == ink.background);
}

void draw_row(MailText& drawn, const std::vector<Cell>& cells) {
    std::string& html = drawn.lines.html;
    for (auto cell = cells.begin(); cell != cells.end();) {
        const Ink ink = cell->ink;
        std::string run;
        for (; cell != cells.end() && continues_run(*cell, ink); ++cell) run += cell->glyph;
        if (ink == Ink{}) {
            html += escape_html(run);
            continue;
        }
        drawn.has_colour = true;
        html += fmt::format(R"(<span class="f{} b{}">{}</span>)", ink.foreground, ink.background, escape_html(run));
    }
    html += '\n';
}

}  // namespace

MailText draw_mail_text(const core::Message& message) {
    const core::Message beginning{.format = message.format,
                                  .charset = message.charset,
                                  .body = std::string(core::cut(message.body, max_drawn_bytes, message.charset)),
                                  .line_end = message.line_end};
    const std::string text = core::plain_text(beginning, core::Charset::utf8, core::Colour::ansi);
    const bool is_dos = message.charset >= core::Charset::cp437 && message.charset <= core::Charset::cp848;
    const Screen screen(text, is_dos || message.charset == core::Charset::ascii);

    MailText drawn{.is_cut = screen.is_full() || beginning.body.size() < message.body.size()};
    std::size_t art_cells = 0, prose_cells = 0;
    for (const Screen::Row& row : screen.rows()) {
        (row.is_art ? art_cells : prose_cells) += row.cells.size();
        draw_row(drawn, row.cells);
    }
    drawn.has_art = art_cells > 0;
    drawn.is_mostly_art = art_cells > prose_cells;
    return drawn;
}

}  // namespace console
