import io
import zipfile

from tarc.tables import Choices, ReadOptions, read_table, select_data


def select(text, choices=None, **options):
    content = text if isinstance(text, bytes) else text.encode()
    return select_data(read_table(content, "t", ReadOptions(**options)), choices or Choices())


def said(selection):
    return " ".join(selection.notices)


def saved(write):
    out = io.BytesIO()
    write(out)
    return out.getvalue()


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()
