"""Runs Debian's vsftpd on loopback, as the user who runs the tests, with one folder that anyone may use."""

import shutil
import socket
import subprocess
import unittest

from fixture import free_port, wait_for

VSFTPD = shutil.which("vsftpd") or shutil.which("vsftpd", path="/usr/sbin")
needs_vsftpd = unittest.skipUnless(VSFTPD, "vsftpd is not installed")


def _answers(port):
    try:
        with socket.create_connection(("127.0.0.1", port), 10) as connection:
            return connection.recv(3) == b"220"
    except OSError:
        return False


class Vsftpd:
    """Log in as "ftp". With `certificate`, the keys that make_certificate returns, it insists on TLS."""

    def __init__(self, test, certificate=None, **options):
        self.folder, port = test.scratch / "vsftpd" / "mail", free_port()
        self.folder.mkdir(parents=True, exist_ok=True)
        self.url = f"{'ftps' if certificate else 'ftp'}://127.0.0.1:{port}/"
        settings = {
            "listen": "YES", "listen_address": "127.0.0.1", "listen_port": port, "background": "NO",
            "run_as_launching_user": "YES", "seccomp_sandbox": "NO", "isolate": "NO", "isolate_network": "NO",
            "anonymous_enable": "YES", "anon_root": self.folder, "write_enable": "YES", "anon_upload_enable": "YES",
            "anon_other_write_enable": "YES", "anon_world_readable_only": "NO"}
        if certificate:
            settings.update(ssl_enable="YES", allow_anon_ssl="YES", force_anon_logins_ssl="YES", force_anon_data_ssl="YES",
                            require_ssl_reuse="YES", rsa_cert_file=certificate["tls_certificate"],
                            rsa_private_key_file=certificate["tls_key"], ssl_ciphers="HIGH")
        configuration = self.folder.with_name(f"{port}.conf")
        configuration.write_text("".join(f"{key}={value}\n" for key, value in {**settings, **options}.items()))
        process = subprocess.Popen([VSFTPD, configuration], stdin=subprocess.DEVNULL)
        test.addCleanup(process.wait)
        test.addCleanup(process.terminate)
        wait_for(lambda: _answers(port) or process.poll() is not None, "vsftpd")
        assert process.poll() is None, "vsftpd did not start"
