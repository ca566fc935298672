
#include "admin/maintain.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"

namespace tools {

void add_backup(Command& program) {
    const auto file = std::make_shared<std::string>();
    program.add("backup", "Copy the database, even while the hub is running", "qwkhub backup /var/backups/hub.db")
        .need("FILE", *file, "The copy; an older backup of that name is replaced")
        .does([file](const Invocation& invocation) {
            toss::Hub hub(load_config(invocation));
            admin::back_up(hub, *file);
            if (is_on_terminal()) print_line(fmt::format("Copied the database to {}.", *file));
        });
}

}  // namespace tools
