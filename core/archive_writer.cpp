#include "core/archive_writer.hpp"

#include <fmt/format.h>

#include <array>

#include "core/ascii.hpp"
#include "core/error.hpp"
#include "core/folder.hpp"
#include "core/process.hpp"
#include "core/zip_writer.hpp"

namespace core {
namespace {

constexpr std::array<std::string_view, 4> archiver_names{"zip", "arc", "arj", "none"};

class PlainWriter final : public ArchiveWriter {
public:
    explicit PlainWriter(File& file) : file_(file) {}

    void begin(std::string_view /*name*/) override {}
    void write(std::string_view bytes) override {
        size_ += bytes.size();
        if (pending_.append(bytes).size() >= std::size_t{128} << 10U) finish();
    }
    void finish() override {
        file_.write(pending_);
        pending_.clear();
    }
    [[nodiscard]] std::uint64_t size() const override { return size_; }

private:
    File& file_;
    std::string pending_;
    std::uint64_t size_ = 0;
};

// Gathers the members as files, and has arc or arj pack them.
class HelperWriter final : public ArchiveWriter {
public:
    HelperWriter(Archiver archiver, File& file, const Limits& limits, const Path& scratch)
        : program_(to_string(archiver)),
          file_(file),
          time_limit_(limits.helper_seconds),
          work_(scratch),
          members_(work_.path() / "in") {
        if (!find_program(program_))
            throw TryLater(fmt::format("the program {0} is missing; install the package {0}", program_));
        make_folders(members_);
    }

    void begin(std::string_view name) override {
        if (writer_) writer_->finish();
        names_.push_back(safe_file_name(name));
        member_ = File::create(members_ / names_.back());
        writer_.emplace(*member_);
    }

    void write(std::string_view bytes) override {
        size_ += bytes.size();
        writer_.value().write(bytes);
    }

    void finish() override {
        if (writer_) writer_->finish();
        const std::string archive = "out." + program_;
        Command command{{program_, "a"}, members_, {}, time_limit_};
        if (program_ == "arj") command.arguments.insert(command.arguments.end(), {"-y", "-i", "-+", "-2d"});
        command.arguments.push_back("../" + archive);
        command.arguments.insert(command.arguments.end(), names_.begin(), names_.end());
        const Exit exit = run(command);
        if (exit.timed_out) throw TryLater(fmt::format("{} took too long (limits.helper_seconds)", program_));
        if (!exit.ok())
            throw TryLater(
                fmt::format("{} failed with status {}: {}", program_, exit.status, one_line(trim(exit.errors))));
        PlainWriter out(file_);
        out.copy(Bytes(File::open(work_.path() / archive)));
        out.finish();
    }

    // Mail packs to about half.
    [[nodiscard]] std::uint64_t size() const override { return size_ / 2; }

private:
    std::string program_;
    File& file_;
    std::chrono::seconds time_limit_;
    ScratchFolder work_;
    Path members_;
    std::vector<std::string> names_;
    std::optional<File> member_;
    std::optional<PlainWriter> writer_;
    std::uint64_t size_ = 0;
};

}  // namespace

std::optional<Archiver> parse_archiver(std::string_view name) {
    for (std::size_t i = 0; i < archiver_names.size(); ++i) {
        if (same(name, archiver_names[i])) return static_cast<Archiver>(i);
    }
    return std::nullopt;
}

std::string_view to_string(Archiver archiver) {
    return archiver_names.at(static_cast<std::size_t>(archiver));
}

std::unique_ptr<ArchiveWriter> open_archive(Archiver archiver, File& file, const Limits& limits, const Path& scratch) {
    if (archiver == Archiver::zip) return open_zip(file);
    if (archiver == Archiver::none) return std::make_unique<PlainWriter>(file);
    return std::make_unique<HelperWriter>(archiver, file, limits, scratch);
}

}  // namespace core
