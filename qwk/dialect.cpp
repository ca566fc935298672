#include "qwk/dialect.hpp"

namespace qwk {

Dialect Dialect::classic() {
    return {.net_status = NetStatusForm::blocks};
}

Dialect Dialect::synchronet() {
    return {.style = {.utf8 = true, .headers = true, .at_lines = true},
            .voting = true,
            .indexes = false,
            .counts_messages = false};
}

Dialect Dialect::mystic() {
    return {.style = {.qwke = true, .colour = core::Colour::strip}, .indexes = false};
}

Dialect Dialect::reader() {
    return {.style = {.qwke = true, .colour = core::Colour::strip, .is_network = false}};
}

char usual_line_end(core::Charset charset) {
    return charset == core::Charset::cp866 || charset == core::Charset::cp848 ? '\r' : pi;
}

}  // namespace qwk
