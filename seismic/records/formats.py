"""The strong-motion agencies' formats. Each reader takes a file's lines and gives its channels."""

import re
from collections.abc import Callable

import numpy as np

from ...model import Finding, InputError
from .channel import NUMBER, Channel, counted, last_digit, not_acceleration, number_in, numbers
from .units import units_in

Reader = Callable[[list[str]], list[Channel]]

_PEER_COUNT = (
    re.compile(rf"NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({NUMBER})(?!,?\d)", re.IGNORECASE),
    re.compile(rf"^\s*(\d+)[\s,]+({NUMBER})\s+NPTS\s*,\s*DT", re.IGNORECASE),
)
_CSMIP_DATA = re.compile(rf"\s*(\d+) points of accel data equally spaced at\s*({NUMBER})\s*sec(.*)", re.IGNORECASE)
_SMC_MISSING = 1e38


def reader_for(head: list[str]) -> Reader | None:
    """The reader for a file that starts with these lines; None for plain columns."""
    first, text = head[0].strip().upper(), "\n".join(head).upper()
    if re.match(r"(UN)?CORRECTED ACCELEROGRAM|RESPONSE AND FOURIER", first):
        return _csmip
    if re.match(r"\d (\w*CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER|UNKNOWN)", first):
        return _smc
    if first.startswith("ORIGIN TIME"):
        return _knet
    if re.search(r"^(SAMPLING_INTERVAL_S|EVENT_DATE_YYYYMMDD)\s*:", text, re.MULTILINE):
        return _esm
    if first.startswith("PEER ") or (len(head) > 3 and any(style.search(head[3]) for style in _PEER_COUNT)):
        return None if head[3:] and head[3].startswith("#") else _peer
    return None


def _header(lines: list[str], count: int) -> list[str]:
    if len(lines) <= count:
        raise InputError("the file ends within its header: it is truncated")
    return lines[:count]


def _unit(text: str) -> str:
    if len(found := units_in(text)) != 1:
        raise InputError(f"header: expected one unit of acceleration in {text.strip()!r}")
    return found.pop()


def _peer(lines: list[str]) -> list[Channel]:
    _, title, quantity, sizes = _header(lines, 4)
    if re.search(r"VELOC|DISPL|SPECTR", quantity.upper()) and not quantity.upper().lstrip().startswith("ACC"):
        raise not_acceleration(quantity)
    if not (found := _PEER_COUNT[0].search(sizes) or _PEER_COUNT[1].search(sizes)):
        raise InputError(f"line 4: expected NPTS and DT, not {sizes.strip()[:80]!r}")
    values = counted(numbers(lines, 4), int(found[1]))
    # A cut through the last value leaves the count right, and drops its exponent.
    last = re.split(r"\s+|(?<=\d)(?=-)", " ".join(lines[-50:]).upper().strip())[-2:]
    if len(last) == 2 and re.search(r"E[+-]\d\d$", last[0]) and not re.search(r"E[+-]\d\d$|^[0.]+$", last[1]):
        raise InputError(f"the last value, {last[1]!r}, lacks its exponent: the file is truncated")
    label = re.sub(r"\(.*?\)", "", title).rstrip(" ,").rsplit(",", 1)[-1].strip()
    unit = _unit(quantity) if units_in(quantity) or "UNITS" in quantity.upper() else None
    return [Channel(values, label, unit, float(found[2]))]


def _csmip(lines: list[str]) -> list[Channel]:
    if not lines[0].strip().upper().startswith("CORRECTED"):
        raise InputError("this is a CSMIP file of uncorrected data or spectra; give the corrected one, named .V2")
    channels, start = [], 0
    for n, line in enumerate(lines):
        if line.startswith("/&"):
            start = n + 1
        elif found := _CSMIP_DATA.match(line):
            header = "\n".join(lines[start:n])
            stop = next((i for i in range(n + 1, len(lines)) if re.search(r"(?i)points|^/&", lines[i])), None)
            layout = re.search(r"\(\d+[fe](\d+)\.", found[3].lower())
            values = counted(numbers(lines, n + 1, stop, width=int(layout[1]) if layout else 10), int(found[1]))
            label = re.search(r"(?im)^chan\s*\d+:(.*)", header)
            peak = re.search(rf"(?i)peak acceleration\s*=\s*({NUMBER})", header)
            channel = Channel(
                values,
                re.split(r"\s{3,}", label[1].strip())[0] if label else "",
                _unit(found[3]),
                float(found[2]),
                peak=float(peak[1]) if peak else None,
                peak_rounding=last_digit(peak[1]) if peak else 0,
            )
            channels.append(channel)
    if not channels or any(line.strip() for line in lines[start:]):
        raise InputError("the file ends before the '/&' line that closes a channel: it is truncated")
    return channels


def _smc(lines: list[str]) -> list[Channel]:
    kind = lines[0].strip()
    if kind[0] not in "12":
        raise not_acceleration(kind)
    text = "\n".join(_header(lines, 27)[:11])
    integers, reals = numbers(lines, 11, 17, width=10), numbers(lines, 17, 27, width=15)
    if (len(integers), len(reals)) != (48, 50) or not np.isfinite(integers).all():
        raise InputError("lines 12 to 27: expected a header of 48 integers and 50 reals")
    if not 0 < reals[1] < _SMC_MISSING:
        raise InputError("line 18: the header gives no sampling rate; give the corrected record")
    values = counted(numbers(lines, 27 + max(int(integers[15]), 0), width=10), integers[16])
    component = re.search(r"(?i)component\s*=\s*(\S+)", text)
    label = "up" if integers[12] == 0 else "down" if integers[12] == 180 else component[1] if component else ""
    peaks = np.abs(reals[[29, 31]])
    peak = float(peaks.max()) if (peaks < _SMC_MISSING).all() else None
    warnings = (Finding("record-doubt", "the record is uncorrected: its baseline may drift"),) if kind[0] == "1" else ()
    return [Channel(values, label, "cm/s2", float(1 / reals[1]), peak=peak, warnings=warnings)]


def _knet(lines: list[str]) -> list[Channel]:
    header = {line[:18].strip(): line[18:].strip() for line in _header(lines, 17)}
    rate, duration = (number_in(header.get(key, ""), key) for key in ("Sampling Freq(Hz)", "Duration Time(s)"))
    scale = re.fullmatch(rf"({NUMBER})\s*\((.*)\)\s*/\s*({NUMBER})", header.get("Scale Factor", ""))
    if not scale or not float(scale[3]) > 0 or not 0 < rate * duration < np.inf:
        raise InputError("header: expected a rate, a duration and a Scale Factor such as 3920(gal)/6182761")
    counts = counted(numbers(lines, 17), max(round(rate * duration), 1))
    if not (np.abs(counts) < 2**53).all() or not 0 < abs(float(scale[1]) / float(scale[3])) < 1e15:
        raise InputError("the counts or the Scale Factor are beyond any recorder's range: the file is damaged")
    direction, peak = header.get("Dir.", ""), header.get("Max. Acc. (gal)", "")
    channel = Channel(
        (counts - counts.mean()) * float(scale[1]) / float(scale[3]),
        {"1": "N-S", "2": "E-W", "3": "U-D", "4": "N-S", "5": "E-W", "6": "U-D"}.get(direction, direction),
        _unit(scale[2]),
        1 / rate,
        peak=number_in(peak, "Max. Acc."),
        peak_rounding=last_digit(peak),
        warnings=(Finding("record-doubt", "this KiK-net channel was recorded down a borehole"),)
        if direction in ("1", "2", "3")
        else (),
    )
    return [channel]


def _esm(lines: list[str]) -> list[Channel]:
    start = next((n for n, line in enumerate(lines) if re.fullmatch(NUMBER, line.strip())), len(lines))
    pairs = (line.partition(":") for line in _header(lines, start))
    header = {key.strip().upper(): value.strip() for key, _, value in pairs}
    kind = header.get("DATA_TYPE", "")
    if kind and (not kind.upper().startswith("ACC") or "SPECTR" in kind.upper()):
        raise not_acceleration(kind)
    step, count = (number_in(header.get(key, ""), key) for key in ("SAMPLING_INTERVAL_S", "NDATA"))
    unit = _unit(header.get("UNITS", ""))
    peak = header.get("PGA_CM/S^2", "") if unit == "cm/s2" else ""
    raw = header.get("PROCESSING", "").lower().startswith(("none", "unprocessed", "not "))
    channel = Channel(
        counted(numbers(lines, start), count),
        header.get("STREAM", ""),
        unit,
        step,
        peak=number_in(peak, "PGA_CM/S^2") if peak else None,
        peak_rounding=last_digit(peak),
        warnings=(Finding("record-doubt", "the record is uncorrected: its baseline may drift"),) if raw else (),
    )
    return [channel]
