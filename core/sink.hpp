// Where encoders write.
#pragma once

#include "core/bytes.hpp"

namespace core {

class Sink : boost::noncopyable {
public:
    virtual ~Sink() = default;

    virtual void write(std::string_view bytes) = 0;
    void copy(const Bytes& bytes);
};

// Writes each piece straight to a file.
class FileSink final : public Sink {
public:
    explicit FileSink(File file) : file_(std::move(file)) {}
    void write(std::string_view bytes) override { file_.write(bytes); }

private:
    File file_;
};

// Collects bytes to be read back: in memory while they are few, then in a nameless file in `folder`.
class Buffer final : public Sink {
public:
    explicit Buffer(Path folder) : folder_(std::move(folder)) {}

    void write(std::string_view bytes) override;
    [[nodiscard]] std::uint64_t size() const { return flushed_ + pending_.size(); }
    // All that was written; the buffer is then empty.
    Bytes take();

private:
    void flush();

    Path folder_;
    std::optional<File> file_;
    std::uint64_t flushed_ = 0;
    std::string pending_;
};

}  // namespace core
