"""Prints this interpreter's path, and then each place where its shared library may be."""

import os
import sys
import sysconfig

setting = sysconfig.get_config_var
# Conda's interpreter is linked statically, and its settings do not name the library beside it.
names = [setting("INSTSONAME"), f"libpython{setting('LDVERSION')}.so.1.0"]
# An interpreter that has been moved still names the folder that it was built for.
folders = [os.path.join(sys.base_prefix, "lib"), setting("LIBDIR")]
places = [os.path.join(folder, name) for folder in folders for name in names if folder and name]
libraries = [place for place in places if ".so" in os.path.basename(place)]
if sys.version_info < (3, 8):  # noqa: UP036
    sys.exit("it is older than Python 3.8")
sys.stdout.buffer.write(b"".join(b"\0" + os.fsencode(it) for it in [sys.executable, *libraries]))
