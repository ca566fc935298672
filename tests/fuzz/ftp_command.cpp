// The input is what a caller sends on the FTP control connection.
#include "net/ftp/command.hpp"

#include <cstdlib>

#include "core/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    net::FtpLines lines;
    lines.add({reinterpret_cast<const char*>(data), size});
    try {
        while (const auto command = lines.take()) {
            const auto port = net::parse_port(command->argument);
            if (port && net::parse_port(net::format_port(*port)) != port) std::abort();
            const auto extended = net::parse_extended_port(command->argument);
            if (extended && hub::Endpoint::parse(extended->str()) != extended) std::abort();
            net::without_root(command->argument);
        }
    } catch (const core::BadInput&) {
    }
    return 0;
}
