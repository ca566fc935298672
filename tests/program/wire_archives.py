"""Archives of old kinds, laid out from their specifications. Each function takes a dictionary of members."""

import collections
import heapq
import io
import struct
import tarfile
import zlib


def crc16(data):
    crc = 0
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc


def _bytes_of(bits):
    return bytes(int(bits[at:at + 8].ljust(8, "0"), 2) for at in range(0, len(bits), 8))


def _only_literals(data):
    """One block of LHA's -lh4- to -lh7-, in which every byte has a code of 8 bits: its own value."""
    tables = f"{0:05b}{8 + 2:05b}" + f"{256:09b}" + f"{0:04b}{0:04b}"
    return _bytes_of(f"{len(data):016b}" + tables + "".join(f"{byte:08b}" for byte in data))


def lha(members, method="-lh5-"):
    archive = b""
    for name, data in members.items():
        packed = data if method == "-lh0-" else _only_literals(data)
        header = struct.pack("<5s3I2BB", method.encode(), len(packed), len(data), 0x5C6E0000, 0x20, 0, len(name))
        header += name.encode("cp437") + struct.pack("<H", crc16(data))
        archive += bytes([len(header), sum(header) % 256]) + header + packed
    return archive + b"\0"


def _rar_block(kind, flags, fields):
    header = struct.pack("<BHH", kind, flags, 7 + len(fields)) + fields
    return struct.pack("<H", zlib.crc32(header) & 0xFFFF) + header


def rar(members, closed=False):
    """Stored members. Before version 3, RAR wrote no closing block."""
    archive = b"Rar!\x1a\x07\0" + _rar_block(0x73, 0, bytes(6))
    for name, data in members.items():
        fields = struct.pack("<2IB2I2BHI", len(data), len(data), 0, zlib.crc32(data), 0x5C6E0000, 20, 0x30, len(name), 0x20)
        archive += _rar_block(0x74, 0x8000, fields + name.encode()) + data
    return archive + (_rar_block(0x7B, 0x4000, b"") if closed else b"")


def encrypted_rar():
    """As "rar -hp" writes it: nothing after the first header can be read."""
    return b"Rar!\x1a\x07\0" + _rar_block(0x73, 0x80, bytes(6)) + bytes(range(7, 250)) * 8


def _squeezed(data):
    """Without the code for the end, as Debian's arc writes it. `data` holds no 0x90, the mark of a run."""
    heap = [(count, order, ~byte) for order, (byte, count) in enumerate([*collections.Counter(data).items(), (256, 0)])]
    heapq.heapify(heap)
    nodes = [None] * (len(heap) - 1)
    for number in reversed(range(len(nodes))):
        left, right = heapq.heappop(heap), heapq.heappop(heap)
        nodes[number] = (left[2], right[2])
        heapq.heappush(heap, (left[0] + right[0], 1000 - number, number))
    codes = {0: ""}
    for number, branches in enumerate(nodes):
        codes.update({branch: codes[number] + str(bit) for bit, branch in enumerate(branches)})
    bits = "".join(codes[~byte] for byte in data)
    packed = bytes(int(bits[at:at + 8][::-1], 2) for at in range(0, len(bits), 8))
    return struct.pack("<H", len(nodes)) + b"".join(struct.pack("<2h", *node) for node in nodes) + packed


def arc(members, squeezed=False):
    archive = b""
    for name, data in members.items():
        packed = _squeezed(data) if squeezed else data
        archive += struct.pack("<2B13sI3HI", 0x1A, 4 if squeezed else 2, name.encode(), len(packed), 0x5C6E, 0, crc16(data), len(data))
        archive += packed
    return archive + b"\x1a\0"


def seven_zip(name, data):
    """One stored member of less than 16 KiB."""
    size = struct.pack(">H", 0x8000 | len(data))
    spelled = b"\0" + name.encode("utf-16-le") + b"\0\0"
    streams = b"\x04\x06\0\x01\x09" + size + b"\0\x07\x0b\x01\0\x01\x01\0\x0c" + size + b"\0\x08\x0a\x01" + struct.pack("<I", zlib.crc32(data)) + b"\0\0"
    directory = b"\x01" + streams + b"\x05\x01\x11" + bytes([len(spelled)]) + spelled + b"\0\0"
    place = struct.pack("<2QI", len(data), len(directory), zlib.crc32(directory))
    return b"7z\xbc\xaf\x27\x1c\0\x04" + struct.pack("<I", zlib.crc32(place)) + place + data + directory


def tar(members):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w", format=tarfile.USTAR_FORMAT) as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()
