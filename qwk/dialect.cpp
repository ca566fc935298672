#include "qwk/dialect.hpp"

namespace qwk {

Dialect Dialect::classic() {
    return {.net_status = NetStatusForm::blocks};
}

Dialect Dialect::synchronet() {
    // It takes the status * for "already read", and marks a packet that holds a closure as bad.
    return {.style = {.utf8 = true, .headers = true, .at_lines = true, .private_mark = unread_private_status},
            .voting = true,
            .closures = false,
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
    if (charset == core::Charset::cp737) return '\f';
    return charset == core::Charset::cp866 || charset == core::Charset::cp848 ? '\r' : pi;
}

}  // namespace qwk
