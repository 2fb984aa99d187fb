"""Random sections of the kinds that engineers draw. A seed fixes its model; `u(low, high)` draws a number."""

import random

import numpy as np

SOILS = {  # ranges of unit weight, cohesion and friction angle
    "fill": ((18, 21), (2, 10), (28, 36)),
    "sand": ((17, 20), (0, 0), (30, 38)),
    "rockfill": ((19, 22), (0, 0), (40, 46)),
    "clay": ((18, 21), (5, 25), (20, 28)),
    "soft": ((14, 17), (12, 30), (0, 0)),
    "crust": ((17, 19), (40, 80), (0, 0)),
    "seam": ((17, 19), (0, 4), (10, 18)),
    "foam": ((0.2, 0.4), (25, 50), (0, 0)),
    "rock": ((23, 27), (60, 250), (30, 42)),
}


def layered(base, *layers, **more):
    return {"base": base, "layers": [{"material": name, "top": top} for name, top in layers], **more}


def under(ground, line):
    """`line`, cut off wherever it would rise above the ground."""
    (gx, gy), (lx, ly) = np.transpose(ground), np.transpose(line)
    x = np.union1d(gx, lx)
    gap = np.interp(x, gx, gy) - np.interp(x, lx, ly)
    i = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    x = np.union1d(x, x[i] + np.diff(x)[i] * gap[i] / (gap[i] - gap[i + 1]))
    return np.c_[x, np.minimum(np.interp(x, gx, gy), np.interp(x, lx, ly))].tolist()


def slope(h, run):
    """Ground that rises by `h` over `run`, from a toe at the origin."""
    return [[-2.5 * h, 0], [0, 0], [run, h], [run + 3 * h, h]]


def embankment(u, crust=False):
    h, side, crest, depth = u(2, 6), u(1.5, 3), u(6, 20), u(4, 15)
    width, reach, top = 2 * side * h + crest, 2 * (h + depth), -u(0.8, 2.5) * crust
    fill = ("fill" if u(0, 1) < 0.6 else "sand", [[0, 0], [side * h, h], [side * h + crest, h], [width, 0]])
    beds = [("crust", 0)] * crust + [("soft", top)]
    return layered(top - depth, fill, *((name, [[-reach, y], [width + reach, y]]) for name, y in beds))


def dipping(u):
    h = u(6, 20)
    ground = slope(h, h * u(1.5, 2.5))
    lines = [[[ground[0][0], h * u(-0.8, y)], [ground[-1][0], h * u(y - 0.4, y + 0.6)]] for y in (0.5, 0.1)]
    clay, rock = (under(ground, line) for line in lines)
    x = np.linspace(ground[0][0], ground[-1][0])
    if np.max(np.interp(x, *np.transpose(clay)) - np.interp(x, *np.transpose(rock))) < 0.01 * h:
        return dipping(u)  # the rock has left no clay
    return layered(-h, ("fill", ground), ("clay", clay), ("rock", rock))


def dam(u):
    h, crest, depth = u(8, 35), u(4, 10), u(4, 15)
    up, down, core = h * u(2.5, 3.5), h * u(2, 3), h * u(0.2, 0.6)
    a, b, end = [up, h], [up + crest, h], up + crest + down
    zones = [
        ("rockfill" if u(0, 1) < 0.5 else "fill", [[0, 0], [up - core, 0], a]),
        ("clay", [[up - core, 0], [up + crest + core, 0], b, a]),
        ("fill", [[up + crest + core, 0], [end, 0], b]),
        ("sand", [[-2 * h, -depth], [end + 2 * h, -depth], [end + 2 * h, 0], [-2 * h, 0]]),
    ]
    levels = {"left_level": h * u(0.6, 0.9), "right_level": h * u(0, 0.1)}
    return {"regions": [{"material": name, "polygon": points} for name, points in zones], "seepage": levels}


def pit(u):
    count, h, berm = int(u(2, 7)), u(8, 15), u(4, 9)
    run, top = h / np.tan(np.radians(u(60, 85))), count * h
    benches = [[i * (run + berm) + j * run, (i + j) * h] for i in range(count) for j in (0, 1)]
    ground = [[-top, 0], *benches, [benches[-1][0] + 1.5 * top, top]]
    fresh = under(ground, [[x, top - u(0.1, 0.4) * h] for x in (-top, ground[-1][0])])
    return layered(-top / 2, ("clay", ground), ("rock", fresh))


def seam(u, wavy=False):
    h = u(8, 20)
    ground, thick = slope(h, h * u(1.5, 2.5)), u(0.1, 0.8)
    x = np.linspace(ground[0][0], ground[-1][0], 25 if wavy else 2)
    y = h * u(-0.25, 0.15) + x * u(-0.03, 0.16) + wavy * h * u(0.02, 0.06) * np.sin(x / (h * u(0.2, 0.5)) + u(0, 6))
    roof, floor = (under(ground, np.c_[x, y - drop]) for drop in (0, thick))
    return layered(-h, ("clay", ground), ("seam", roof), ("fill", floor))


def granular(u):
    h = u(5, 30)
    ground = slope(h, h * u(1.5, 2.5))
    sand = under(ground, [[x, h * u(-0.2, 0.4)] for x in (ground[0][0], ground[-1][0])])
    return layered(-h / 2, ("rockfill", ground), ("sand", sand), search={"min_depth": h / 8} if u(0, 1) < 0.4 else {})


def wall(u):
    h, batter, pitch, dip = u(4, 10), max(0, u(-0.15, 0.25)), u(1.2, 2), np.radians(u(5, 20))
    dx, dy = h * u(0.7, 1.1) * np.array([np.cos(dip), -np.sin(dip)])
    bar = {"tensile_capacity": u(40, 150), "bond": u(15, 50), "anchored": "start", "plate_width": u(0.4, 1) * pitch}
    heads = [(batter * y, y) for y in np.arange(pitch / 2, h - 0.4, pitch)]
    bars = [{"along": [[x, y], [x + dx, y + dy]], **bar} for x, y in heads]
    return layered(-h, ("clay" if u(0, 1) < 0.5 else "fill", slope(h, batter * h)), reinforcement=bars)


def loaded(u):
    h = u(4, 12)
    run, force = h * u(1, 2.5), u(30, 200)
    start = run + u(0, 3)
    strip = {"along": [[start, h], [start + u(2, 8), h]], "pressure": u(10, 80)}
    line = {"at": [run + u(1.5, 5), h], "force": [-force * max(0, u(-0.2, 0.2)), -force], "width": u(0.6, 2.5)}
    return layered(-h, ("clay", slope(h, run)), loads=[[strip], [line], [strip, line]][int(u(0, 3))])


def ponded(u):
    h = u(5, 15)
    ground, level = slope(h, h * u(1.5, 3)), u(0.1, 1.2)
    table = [[ground[0][0], level * h], [min(level, 1) * ground[2][0], level * h]]
    table.append([ground[-1][0], h * max(level, u(0.5, 0.95))])
    return layered(-h, ("clay" if u(0, 1) < 0.5 else "fill", ground), water={"table": table})


def shaken(u):
    return [embankment, dipping, seam, ponded][int(u(0, 4))](u) | {"seismic": {"kh": u(0.05, 0.25)}}


def surveyed(u):
    h = u(8, 30)
    x = np.linspace(-2 * h, 5 * h, int(u(30, 150)))
    y = h / 2 * (1 + np.tanh((x - h) / (h * u(0.7, 1.4))))
    bumpy = y + [u(-0.15, 0.15) for _ in x] + u(0, 0.04) * h * np.sin(x / u(2, 6))
    rock, origin = under(np.c_[x, bumpy], np.c_[x, y - h * u(0.2, 0.6)][[*range(0, len(x) - 1, 9), -1]]), [35e3, 400]
    return layered(400 - h, ("clay", (np.c_[x, bumpy] + origin).tolist()), ("rock", np.add(rock, origin).tolist()))


def landslide(u):
    length, grade, depth, thick, dry = u(100, 400), u(0.1, 0.22), u(5, 15), u(0.2, 1), u(0.5, 4)
    ground = np.array([[-0.25, 0], [0, 0], [1, grade], [1.25, grade]]) * length
    top, roof, floor, table = ((ground - [0, drop]).tolist() for drop in (0, depth, depth + thick, dry))
    return layered(-depth - 10, ("clay", top), ("seam", roof), ("rock", floor), water={"table": table})


def gridded(u):
    """Readings of pore pressure, with a band of excess at one level."""
    h = u(6, 15)
    ground, band, share, excess = slope(h, h * u(1.5, 2.5)), -h * u(0.1, 0.4), u(0.2, 0.7), u(0.5, 3) * h
    levels = sorted({-h, band - 0.4, band, band + 0.4, 0, share * h / 2, share * h, h})
    rows = [
        [x, y, max(0, 9.81 * (share * top - y)) + excess * (y == band) * top / h] for x, top in ground for y in levels
    ]
    return layered(-h, ("clay", ground), water={"grid": rows})


def cracked(u):
    h = u(6, 15)
    depth = h * u(0.08, 0.25)
    crack = [{"depth": "auto"}, {"depth": depth}, {"depth": depth, "water_depth": depth * u(0.3, 1)}][int(u(0, 2.99))]
    return layered(-h, ("clay" if u(0, 1) < 0.6 else "crust", slope(h, h * u(0.8, 2.5))), tension_crack=crack)


def gravity(u):
    """A concrete wall that holds level fill."""
    h = u(3, 8)
    foot, top, end = h * u(0.45, 0.8), h * u(0.15, 0.3), 4 * h
    zones = [
        ("concrete", [[0, 0], [foot, 0], [foot, h], [foot - top, h]]),
        ("sand" if u(0, 1) < 0.5 else "fill", [[foot, 0], [end, 0], [end, h], [foot, h]]),
        ("crust" if u(0, 1) < 0.5 else "clay", [[-3 * h, -2 * h], [end, -2 * h], [end, 0], [-3 * h, 0]]),
    ]
    return {"regions": [{"material": name, "polygon": points} for name, points in zones]}


def light(u):
    """An embankment of foam under a cover of soil, on soft ground that may be flooded."""
    h, side, crest, cover, depth = u(2.5, 5), u(1.5, 2.5), u(8, 16), u(0.6, 1.2), u(5, 12)
    width, reach, inset = 2 * side * h + crest, 2 * (h + depth), 2 * cover * side
    shell = [[0, 0], [side * h, h], [side * h + crest, h], [width, 0]]
    core = [
        [inset, 0],
        [side * h + inset / 2, h - cover],
        [side * h + crest - inset / 2, h - cover],
        [width - inset, 0],
    ]
    bed, level = [[-reach, 0], [width + reach, 0]], h * u(-0.5, 0.7)
    water = {"table": [[-reach, level], [width + reach, level]]}
    return layered(-depth, ("fill", shell), ("foam", core), ("soft", bed), water=water)


KINDS = {kind.__name__: kind for kind in (embankment, dipping, dam, pit, seam, granular, wall, loaded, ponded, shaken)}
KINDS |= {"surveyed": surveyed, "landslide": landslide}
KINDS |= {"wavy": lambda u: seam(u, wavy=True), "crust": lambda u: embankment(u, crust=True)}
KINDS |= {kind.__name__: kind for kind in (gridded, cracked, gravity, light)}


def generate(seed, kinds=tuple(KINDS)):
    """The keys of a model. The kinds take turns."""
    rng, kind = random.Random(seed), kinds[seed % len(kinds)]

    def u(low, high):
        return round(rng.uniform(low, high), 2)

    keys, materials = KINDS[kind](u), {}
    for name in dict.fromkeys(zone["material"] for zone in keys.get("layers") or keys["regions"]):
        if name == "concrete":
            materials[name] = {"unit_weight": 24.0, "impenetrable": True}
            continue
        soil = dict(zip(("unit_weight", "cohesion", "friction_angle"), (u(*span) for span in SOILS[name]), strict=True))
        if name == "soft":
            soil |= {"cohesion_gradient": max(0, u(-1, 2)), "cohesion_datum": 0}
        if "seepage" in keys:
            soil["permeability"] = 10 ** ({"clay": -8, "rockfill": -3}.get(name, -5.5) + u(-1, 1))
        materials[name] = soil
    return {"title": f"{kind} {seed}", "materials": materials, **keys}


def mirrored(value, key=None):
    if isinstance(value, dict):
        sides = {"left_level": "right_level", "right_level": "left_level"}
        return {sides.get(name, name): mirrored(each, name) for name, each in value.items()}
    if key == "grid":
        return np.multiply(value, [-1, 1, 1]).tolist()
    if key in ("top", "polygon", "along", "table", "at", "force"):
        return np.multiply(value, [-1, 1]).tolist()
    return [mirrored(each) for each in value] if isinstance(value, list) else value


def stronger(keys, seed):
    """The same section, with one soil a tenth stronger."""
    names = [name for name, soil in keys["materials"].items() if not soil.get("impenetrable")]
    soil = keys["materials"][name := names[seed % len(names)]]
    more = {"cohesion": 1.1 * soil["cohesion"], "friction_angle": 1.1 * soil["friction_angle"]}
    return keys | {"materials": keys["materials"] | {name: soil | more}}


def deeper(keys):
    """The same section on a base that is half as deep again; None where that would change the water too."""
    if "base" not in keys or "grid" in keys.get("water", {}):
        return None
    lowest = min(y for layer in keys["layers"] for _, y in layer["top"])
    return keys | {"base": keys["base"] - (lowest - keys["base"]) / 2}
