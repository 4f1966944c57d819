"""The formats in which networks publish accelerograms. Each reader returns None for a file that is not its own."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from fewall import units
from fewall.formats.records.channel import REAL, Channel, Lines, evenly, is_vertical

HEAD = 120  # lines within which a format shows itself
NOT_ACCELERATION = "holds {}, not acceleration. Use the record's file of accelerations."
END = r"^\s*(?:/&|end[- ]of[- ]data|\*+ *end)"


def unit_at(text: Lines, index: int, words: str) -> float:
    try:
        return units.acceleration(words)
    except ValueError as error:
        raise text.refusal(index, str(error)) from None


def up_to_end(text: Lines) -> Lines:
    end = text.find(END)
    return text[: end[0]] if end else text


def parts(text: Lines) -> Iterator[Lines]:
    """The channels of a file in which a line of its own ends each."""
    while any(line.strip(" \x1a") for line in text.lines):
        blank = next(k for k, line in enumerate(text.lines) if line.strip())
        yield (own := up_to_end(text[blank:]))
        text = text[blank + len(own.lines) + 1 :]


def peer(text: Lines) -> list[Channel] | None:
    """AT2, with the counts after their names or before them."""
    head = text[:HEAD]
    if not (
        found := head.find(rf"NPTS\s*=\s*(\d+)\s*,?\s*DT\s*=\s*({REAL})") or head.find(rf"(\d+)\s+({REAL})\s+NPTS")
    ):
        return None
    index, (count, step) = found[0], found[1].groups()
    if other := text[:index].find(r"^\s*(velocity|displacement) time"):
        raise text.refusal(other[0], NOT_ACCELERATION.format(other[1][1].lower()))
    stated = text[:index].find(r"units (?:of|are) \(?([\w/^%]+)")
    turned = text[1:2].find(r",\s*(\w+)\s*(?:\(.*)?$") if index == 3 else None
    values, name = up_to_end(text[index + 1 :]).numbers(int(count)), turned[1][1] if turned else "1"
    unit = stated and unit_at(text, stated[0], stated[1][1])
    return [Channel(name, values, float(step), unit, vertical=is_vertical(name))]


def chan_line(text: Lines) -> tuple[str, str]:
    """The number and the orientation of a channel in the California format."""
    number, words = text.need(r"^CHAN\s+(\d+):\s*([^(]*)", "the channel")[1].groups()
    return number, " ".join(words.split())


def equally_spaced(text: Lines) -> Channel | None:
    """The accelerations of a CSMIP channel, corrected or not. Its velocities and displacements are passed over."""
    spacing = rf"points of accel data equally spaced at\s*({REAL})|accelerogram points at\s*({REAL})\s*pts/sec"
    if not (found := text.find(rf"^\s*(\d+)\s+(?:{spacing})")):
        return None
    index, (count, step, rate), line = found[0], found[1].groups(), text[found[0] : found[0] + 1]
    unit = unit_at(text, index, line.need(r"(?:units:|, in|units of)\s*([\w/^]+)", "the unit")[1][1])
    width, rest = line.find(r"\(\d+[fe](\d+)\.\d+\)"), text[index + 1 :]
    end, (number, label) = rest.find("points of"), chan_line(text)
    values = rest[: end[0] if end else None].numbers(int(count), int(width[1][1]) if width else 10)
    return Channel(number, values, float(step) if step else 1 / float(rate), unit, label, is_vertical(label))


def digitised(text: Lines) -> Channel:
    """RENADIC's, and CSMIP's first volume: 27 lines, then pairs of time and acceleration."""
    count = int(text.need(r"NO\. OF POINTS\s*=\s*(\d+)", "the number of points")[1][1])
    index, stated = text.need(r"ACCEL ARE SEC AND ([\w/]+)", "the unit")
    times, values = text[27:].numbers(2 * count, 7).reshape(-1, 2).T
    if count < 2 or (np.diff(times) <= 0).any():
        raise text.refusal(27, "the times that follow do not rise. Get the file again.")
    (number, label), (step, values, notes) = chan_line(text), evenly(times, values)
    return Channel(label or number, values, step, unit_at(text, index, stated[1]), number, is_vertical(label), notes)


def california(text: Lines) -> list[Channel] | None:
    if not (text[:3].find("CORRECTED ACCELEROGRAM") and text[:HEAD].find(r"^CHAN\s+\d+:")):
        return None
    return [equally_spaced(own) or digitised(own) for own in parts(text)]


def cosmos_channel(text: Lines, number: int) -> Channel | None:
    """The step is the 62nd real of the header, in milliseconds."""
    index, data = text.need(r"^\s*(\d+)\s+([a-z .]+?)\s+pts,.*units=\s*([^(,]+).*Format=\s*\(\d+\w(\d+)", "the data")
    if "accel" not in data[2].lower():
        return None
    at, reals = text.need(r"^\s*(\d+)\s+Real-header values follow on\s+(\d+)", "its real values")
    header = text[at + 1 : at + 1 + int(reals[2])].numbers(int(reals[1]))
    step = float(header[61]) / 1000 if len(header) > 61 and header[61] > 0 else None
    turned = text[:at].find(r"^Sta Cha\w*\s*:?\s*\d+\s*:\s*([^(]*)")
    label, values = (
        " ".join(turned[1][1].split()) if turned else "",
        text[index + 1 :].numbers(int(data[1]), int(data[4])),
    )
    return Channel(str(number), values, step, unit_at(text, index, data[3]), label, is_vertical(label))


def cosmos(text: Lines) -> list[Channel] | None:
    if not text[:3].find(r"\(Format v\d+\.\d+ with\s+\d+ text lines\)"):
        return None
    if found := [own for k, part in enumerate(parts(text), 1) if (own := cosmos_channel(part, k))]:
        return found
    raise text.refusal(0, NOT_ACCELERATION.format("another quantity"))


def esm(text: Lines) -> list[Channel] | None:
    """The Engineering Strong-Motion database's and ITACA's lines of `KEY: value`."""
    if not (step := text[:HEAD].find(rf"^SAMPLING_INTERVAL_S:\s*({REAL})")):
        return None
    head = text[: 1 + max(k for k, line in enumerate(text.lines[:HEAD]) if re.match(r"[A-Z][\w/^]*:", line))]
    if (kind := head.find(r"^DATA_TYPE:\s*(\S.*)")) and kind[1][1].strip().upper() != "ACCELERATION":
        raise text.refusal(kind[0], NOT_ACCELERATION.format(kind[1][1].strip().lower()))
    stated, stream = head.find(r"^UNITS:\s*(\S+)"), head.find(r"^STREAM:\s*(\S+)")
    values = text[len(head.lines) :].numbers(int(head.need(r"^NDATA:\s*(\d+)", "NDATA")[1][1]))
    name, unit = stream[1][1] if stream else "1", stated and unit_at(text, stated[0], stated[1][1])
    return [Channel(name, values, float(step[1][1]), unit, vertical=is_vertical(name))]


def colombian(text: Lines) -> list[Channel] | None:
    """The .anc files of the Servicio Geológico Colombiano."""
    head = Lines(text.path, [units.plain(line) for line in text.lines[:HEAD]])
    if not (step := head.find(r"intervalo de muestreo ?\(s\w*\)[ :=]*(\d*[.,]?\d+(?:e-?\d+)?)")):
        return None
    count, stated = (
        int(head.need(r"numero de datos[ :=]*(\d+)", "NUMERO DE DATOS")[1][1]),
        head.find("unidades[ :=]*(.+)"),
    )
    index = head.need(r"^(?:(?:e-?[wo]|n-?s|ver\w*|v|z)\b ?){2,3}$", "the columns, such as EW VER NS")[0]
    names, unit = text.lines[index].split(), stated and unit_at(text, stated[0], stated[1][1])
    rows = Lines(text.path, [line.replace(",", ".") for line in text.lines])[index + 1 :]
    columns, dt = rows.numbers(count * len(names)).reshape(count, len(names)).T, float(step[1][1].replace(",", "."))
    return [Channel(name, own, dt, unit, vertical=is_vertical(name)) for name, own in zip(names, columns, strict=True)]


READERS = {"COSMOS": cosmos, "CSMIP or RENADIC": california, "ESM": esm, "SGC": colombian, "PEER": peer}
