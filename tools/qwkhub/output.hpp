// Text for the sysop. All of it is UTF-8, and control characters in it never reach the terminal.
#pragma once

#include <string>
#include <vector>

namespace tools {

// Each ends the line. `print_line` keeps line breaks and tabs.
void print_line(std::string_view text);
void print_error(std::string_view text);  // on standard error, after "qwkhub: "

bool is_on_terminal();

// Aligns columns; one that holds only numbers is set right.
class Table {
public:
    explicit Table(std::vector<std::string> headings) : rows_{std::move(headings)} {}
    void add(const std::vector<std::string>& cells);
    void print() const;

private:
    std::vector<std::vector<std::string>> rows_;
};

}  // namespace tools
