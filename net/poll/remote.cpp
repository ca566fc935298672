#include "net/poll/remote.hpp"

#include <algorithm>

#include <curl/curl.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <utility>

#include "core/text/charset.hpp"

namespace net {
namespace {

using CurlList = std::unique_ptr<curl_slist, void (*)(curl_slist*)>;

CurlList curl_list(std::initializer_list<std::string> lines) {
    curl_slist* list = nullptr;
    for (const std::string& line : lines) list = curl_slist_append(list, line.c_str());
    return {list, curl_slist_free_all};
}

// With a slash at its end for FTP, and with the script's name for HTTP. For libcurl ftps:// is TLS from the first
// byte, which only port 990 expects.
std::string base_url(const hub::TransportLinkSettings& settings, bool is_ftp) {
    std::string_view path = std::string_view(settings.url).substr(settings.url.find("://") + 3);
    const std::string_view host = core::take_until(path, '/');
    const bool is_explicit_tls = settings.protocol == hub::Protocol::ftps && !host.ends_with(":990");
    const bool is_folder = path.empty() || path.ends_with('/');
    return fmt::format("{}://{}/{}{}", is_explicit_tls ? "ftp" : hub::to_string(settings.protocol), host, path,
                       is_ftp ? (is_folder ? "" : "/") : (is_folder ? "qwk.ssjs" : ""));
}

bool denies_access(std::string_view reply) {
    const auto has = [text = core::lower(reply)](std::string_view words) {
        return text.find(words) != std::string::npos;
    };
    return std::ranges::any_of(std::array{"permission", "denied", "insufficient", "privilege", "not allowed",
                                          "not permitted", "forbidden"},
                               has) &&
           std::ranges::none_of(std::array{"no such", "not found", "not exist"}, has);
}

int local_port(curl_socket_t socket) {
    sockaddr_in6 address{};  // the port lies at the same place for IPv4
    socklen_t size = sizeof address;
    return ::getsockname(socket, reinterpret_cast<sockaddr*>(&address), &size) == 0 ? ntohs(address.sin6_port) : -1;
}

}  // namespace

CurlLibrary::CurlLibrary() {
    std::signal(SIGPIPE, SIG_IGN);
    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) throw core::TryLater("cannot start libcurl");
}

CurlLibrary::~CurlLibrary() {
    curl_global_cleanup();
}

struct Remote::Inner {
    Inner(const hub::Config& config, const hub::Link& link)
        : settings(link.transport),
          is_ftp(hub::is_ftp(settings.protocol)),
          url(base_url(settings, is_ftp)),
          login(settings.login.empty() ? config.identity.id.str() : settings.login),
          limit(config.limits.unpacked_bytes) {
        if (!curl) throw core::TryLater("cannot start libcurl");
    }

    template <class Value>
    void set(CURLoption option, Value value) {
        if (const CURLcode code = curl_easy_setopt(curl.get(), option, value); code != CURLE_OK)
            throw CallFailed(CallFailed::Kind::barred, fmt::format("{}: {}", settings.url, curl_easy_strerror(code)));
    }

    [[nodiscard]] long status() const {
        long code = 0;
        curl_easy_getinfo(curl.get(), CURLINFO_RESPONSE_CODE, &code);
        return code;
    }

    // `name` is for FTP and `query` for HTTP.
    void begin(const std::string& name, const std::string& query = {}) {
        curl_easy_reset(curl.get());
        source = nullptr;
        sink = nullptr;
        moved = 0;
        said.clear();
        const std::unique_ptr<char, void (*)(void*)> escaped(curl_easy_escape(curl.get(), name.c_str(), 0), curl_free);
        set(CURLOPT_URL, (url + (is_ftp && escaped ? escaped.get() : query)).c_str());
        set(CURLOPT_USERNAME, login.c_str());
        set(CURLOPT_PASSWORD, settings.password.c_str());
        set(CURLOPT_NOSIGNAL, 1L);
        // A proxy from the environment would answer for the host, and might do so from its cache.
        set(CURLOPT_PROXY, "");
        set(CURLOPT_ERRORBUFFER, error.data());
        const long seconds = settings.timeout.count();
        set(CURLOPT_CONNECTTIMEOUT, std::min(seconds, 30L));
        set(CURLOPT_SERVER_RESPONSE_TIMEOUT, seconds);
        set(CURLOPT_LOW_SPEED_LIMIT, 1L);
        set(CURLOPT_LOW_SPEED_TIME, seconds);
        if (!settings.ca_file.empty()) set(CURLOPT_CAINFO, settings.ca_file.c_str());
        set(CURLOPT_READFUNCTION, &give);
        set(CURLOPT_WRITEFUNCTION, &take);
        set(CURLOPT_HEADERFUNCTION, &hear);
        set(CURLOPT_SOCKOPTFUNCTION, &opened);
        set(CURLOPT_PREREQFUNCTION, &connected);
        set(CURLOPT_CLOSESOCKETFUNCTION, &close);
        for (const CURLoption option : {CURLOPT_READDATA, CURLOPT_WRITEDATA, CURLOPT_HEADERDATA, CURLOPT_SOCKOPTDATA,
                                        CURLOPT_PREREQDATA, CURLOPT_CLOSESOCKETDATA})
            set(option, this);
        if (is_ftp) {
            if (settings.protocol == hub::Protocol::ftps) set(CURLOPT_USE_SSL, static_cast<long>(CURLUSESSL_ALL));
            // vsftpd wants each data connection to resume the TLS session, which under TLS 1.3 often fails.
            if (settings.protocol == hub::Protocol::ftps && !needs_newest_tls)
                set(CURLOPT_SSLVERSION, static_cast<long>(CURL_SSLVERSION_MAX_TLSv1_2));
            set(CURLOPT_FTPSSLAUTH, static_cast<long>(CURLFTPAUTH_TLS));
            if (settings.active) set(CURLOPT_FTPPORT, "-");
            set(CURLOPT_ACCEPTTIMEOUT_MS, seconds * 1000);
        } else {
            set(CURLOPT_USERAGENT, "qwkhub/" QWKHUB_VERSION);
            set(CURLOPT_HTTP_VERSION, static_cast<long>(CURL_HTTP_VERSION_1_1));
            set(CURLOPT_HTTPHEADER, headers.get());
        }
    }

    CURLcode perform() {
        error[0] = '\0';
        CURLcode code = curl_easy_perform(curl.get());
        if (is_ftp && code == CURLE_SSL_CONNECT_ERROR && moved == 0 && !std::exchange(needs_newest_tls, true)) {
            set(CURLOPT_SSLVERSION, static_cast<long>(CURL_SSLVERSION_MAX_TLSv1_3));
            code = curl_easy_perform(curl.get());
        }
        if (local_failure) std::rethrow_exception(std::exchange(local_failure, nullptr));
        return code;
    }

    [[noreturn]] void fail(std::string_view step, CURLcode code) const {
        using Kind = CallFailed::Kind;
        const long answer = status();
        const bool is_refusal = is_ftp ? answer >= 400 : code == CURLE_OK;
        const auto failure = [&](Kind kind, std::string_view remedy) {
            const std::string cause = is_refusal
                                          ? fmt::format("it answered \"{}\"", said)
                                          : std::string(error[0] != '\0' ? error.data() : curl_easy_strerror(code));
            return CallFailed(kind, fmt::format("{}: cannot {}: {}{}", settings.url, step, cause, remedy));
        };
        if (code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE)
            throw failure(Kind::barred, "; if you trust its certificate, name that as the link's ca_file");
        if (code == CURLE_USE_SSL_FAILED) throw failure(Kind::barred, "; it does not offer TLS");
        if (!is_refusal) throw failure(Kind::line, "");
        if (is_ftp ? answer == 530 : answer == 401 || answer == 403)
            throw failure(Kind::barred, "; check the link's login and password");
        const bool is_passing = is_ftp ? answer < 500 : answer == 409 || answer == 429 || answer > 500;
        throw failure(is_passing ? Kind::busy : Kind::refused, "");
    }

    // Over HTTP, only the status `expected` will do.
    void complete(std::string_view step, long expected) {
        const CURLcode code = perform();
        if (code != CURLE_OK || (!is_ftp && status() != expected)) fail(step, code);
    }

    // Null if there is no such file; -1 if the FTP host does not give sizes.
    std::optional<curl_off_t> size_of(const std::string& name) {
        begin(name);
        set(CURLOPT_NOBODY, 1L);
        const CURLcode code = perform();
        if (code == CURLE_REMOTE_FILE_NOT_FOUND) return std::nullopt;
        if (code != CURLE_OK) fail("look for " + name, code);
        curl_off_t size = -1;
        curl_easy_getinfo(curl.get(), CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &size);
        return size;
    }

    // FTP answers 550 both when there is no mail and when we may not have it.
    void need_no_mail(const std::string& name) {
        const std::string answer = said;
        const auto refusal = [&](CallFailed::Kind kind, std::string_view remedy) {
            return CallFailed(
                kind, fmt::format("{}: cannot fetch {}: it answered \"{}\"{}", settings.url, name, answer, remedy));
        };
        if (denies_access(answer)) throw refusal(CallFailed::Kind::refused, "; ask its sysop to allow downloads");
        // A hub would take SIZE as a request to pack.
        if (settings.drop_box && size_of(name).value_or(0) > 0)
            throw refusal(CallFailed::Kind::busy, ", though the file is there; ask its sysop to make it readable");
        said = answer;
    }

    // STOR would overwrite what the other side has not yet taken.
    void need_free(const std::string& name) {
        if (!size_of(name)) return;
        throw CallFailed(CallFailed::Kind::refused,
                         fmt::format("{}: the last {} has not been taken from there; ours waits", settings.url, name));
    }

    void reset_connection() const {
        const sockaddr nowhere{.sa_family = AF_UNSPEC};
        if (control != CURL_SOCKET_BAD) static_cast<void>(::connect(control, &nowhere, sizeof nowhere));
    }

    static std::size_t give(char* into, std::size_t /*one*/, std::size_t size, void* context) {
        Inner& self = *static_cast<Inner*>(context);
        try {
            const std::size_t count = self.source != nullptr ? self.source->read_at(self.moved, {into, size}) : 0;
            self.moved += count;
            return count;
        } catch (const std::exception&) {
            self.local_failure = std::current_exception();
            return CURL_READFUNC_ABORT;
        }
    }

    static std::size_t take(char* bytes, std::size_t /*one*/, std::size_t size, void* context) {
        Inner& self = *static_cast<Inner*>(context);
        if (self.sink == nullptr || (!self.is_ftp && self.status() != 200)) return size;
        try {
            if ((self.moved += size) > self.limit) core::throw_limit("the download", "unpacked_bytes", self.limit);
            self.sink->write({bytes, size});
            return size;
        } catch (const std::exception&) {
            self.local_failure = std::current_exception();
            self.reset_connection();
            return 0;
        }
    }

    // Keeps the HTTP status line, or the last FTP reply that is a refusal.
    static std::size_t hear(char* bytes, std::size_t /*one*/, std::size_t size, void* context) {
        Inner& self = *static_cast<Inner*>(context);
        std::string_view line = core::trim({bytes, size});
        if (self.is_ftp ? line.starts_with('4') || line.starts_with('5') : core::take_word(line).starts_with("HTTP/"))
            self.said = core::printable(line.substr(0, 200));
        // A refusal may quote the password.
        const std::string& password = self.settings.password;
        if (!password.empty() && core::lower(self.said).find(core::lower(password)) != std::string::npos)
            self.said.resize(3);
        return size;
    }

    static int opened(void* context, curl_socket_t socket, curlsocktype /*purpose*/) {
        static_cast<Inner*>(context)->sockets.insert(socket);
        return CURL_SOCKOPT_OK;
    }

    // Should we be killed, an FTP host must see a reset and not the clean close that tells it all is well. The control
    // connection need not be the first socket: a host with two addresses is tried on both.
    static int connected(void* context, char* /*host*/, char* /*ours*/, int /*host_port*/, int our_port) {
        Inner& self = *static_cast<Inner*>(context);
        for (const curl_socket_t socket : self.sockets) {
            if (!self.is_ftp || local_port(socket) != our_port) continue;
            self.control = socket;
            const linger at_once{1, 0};
            ::setsockopt(socket, SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once);
        }
        return CURL_PREREQFUNC_OK;
    }

    static int close(void* context, curl_socket_t socket) {
        Inner& self = *static_cast<Inner*>(context);
        self.sockets.erase(socket);
        if (socket == self.control) self.control = CURL_SOCKET_BAD;
        return ::close(socket);
    }

    const hub::TransportLinkSettings& settings;
    const bool is_ftp;
    const std::string url, login;
    const std::uint64_t limit;
    const CurlList headers = curl_list({"Expect:", "Connection: close"});

    const core::File* source = nullptr;
    core::Sink* sink = nullptr;
    std::uint64_t moved = 0;
    bool needs_newest_tls = false;
    std::exception_ptr local_failure;
    std::string said;
    std::array<char, CURL_ERROR_SIZE> error{};
    std::set<curl_socket_t> sockets;
    curl_socket_t control = CURL_SOCKET_BAD;
    // Last, since its QUIT calls back into the rest.
    const std::unique_ptr<CURL, void (*)(CURL*)> curl{curl_easy_init(), curl_easy_cleanup};
};

Remote::Remote(const hub::Config& config, const hub::Link& link) : inner_(std::make_unique<Inner>(config, link)) {}

Remote::~Remote() = default;

void Remote::upload(const core::File& packet, const std::string& name) {
    Inner& call = *inner_;
    const auto size = static_cast<curl_off_t>(packet.size());
    const bool is_drop = call.is_ftp && call.settings.drop_box;
    // In a drop box, half a packet must not be seen under its real name.
    const std::string sent_as = is_drop ? name + ".part" : name;
    const CurlList rename = curl_list({"RNFR " + sent_as, "RNTO " + name});
    if (is_drop) call.need_free(name);
    call.begin(sent_as);
    call.source = &packet;
    call.set(call.is_ftp ? CURLOPT_UPLOAD : CURLOPT_POST, 1L);
    call.set(call.is_ftp ? CURLOPT_INFILESIZE_LARGE : CURLOPT_POSTFIELDSIZE_LARGE, size);
    if (is_drop) call.set(CURLOPT_POSTQUOTE, rename.get());
    call.complete("send " + name, 200);
}

bool Remote::download(core::Sink& sink, const std::string& name) {
    Inner& call = *inner_;
    call.begin(name);
    call.sink = &sink;
    // Without SIZE, like the nodes that hubs are tested with.
    if (call.is_ftp) call.set(CURLOPT_IGNORE_CONTENT_LENGTH, 1L);
    const CURLcode code = call.perform();
    if (call.is_ftp && code == CURLE_REMOTE_FILE_NOT_FOUND) {
        call.need_no_mail(name);
        return false;
    }
    if (!call.is_ftp && code == CURLE_OK && call.status() == 204) return false;
    if (code != CURLE_OK || (!call.is_ftp && call.status() != 200)) call.fail("fetch " + name, code);
    return true;
}

bool Remote::needs_acknowledgement() const {
    return !inner_->is_ftp || inner_->settings.drop_box;
}

void Remote::acknowledge(const std::string& name, std::uint64_t size) {
    Inner& call = *inner_;
    if (!call.is_ftp) {
        call.begin({}, fmt::format("?received={}", size));
        call.set(CURLOPT_POSTFIELDS, "");
        const CURLcode code = call.perform();
        // 400: an earlier receipt did arrive and only its answer was lost. Were it otherwise, the packet comes again.
        if (code != CURLE_OK || (call.status() / 100 != 2 && call.status() != 400))
            call.fail("send the receipt for " + name, code);
    } else {
        // The other side may have put a longer packet in its place. That one stays for the next call.
        if (const auto there = call.size_of(name); there >= 0 && there != static_cast<curl_off_t>(size)) return;
        const CurlList commands = curl_list({"DELE " + name});
        call.begin({});
        call.set(CURLOPT_NOBODY, 1L);
        call.set(CURLOPT_POSTQUOTE, commands.get());
        call.complete("delete " + name, 0);
    }
}

const std::string& Remote::last_answer() const {
    return inner_->said;
}

void Remote::hang_up() {
    inner_->reset_connection();
}

}  // namespace net
