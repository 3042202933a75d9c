# Writes a ZIP file to a pipe, so that each of its files has a data descriptor.
import sys
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

with ZipFile(sys.stdout.buffer, "w") as archive:
    info = ZipInfo("café.txt", (2024, 2, 29, 12, 34, 56))
    info.comment = "déjà".encode()
    archive.writestr(info, "hello\n" * 20, ZIP_DEFLATED)
    with archive.open(ZipInfo("wide.txt"), "w", force_zip64=True) as file:
        file.write(b"wide")
