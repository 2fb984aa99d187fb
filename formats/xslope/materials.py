"""The `mat` sheet of an xslope workbook."""

import math
from typing import Any

from .sheets import Book, Row

Keys = dict[str, Any]


def material_rows(book: Book) -> dict[str, Row]:
    """The row of each material, in the order of their numbers, under a name that no other has."""
    header = next((r for r in range(1, 21) if book.text("mat", r, 2).lower() == "name"), 1)
    rows: dict[str, Row] = {}
    for number, row in enumerate(book.rows("mat", header, "name"), 1):
        name = row.text("name")
        while name in rows:
            name = f"{name} {number}"
        rows[name] = row
    return rows


def material(row: Row, *, wet: bool, seconds: float | None) -> Keys:
    """The keys of one material. `wet` says that the model has water; `seconds`, in a unit of time, that it seeps."""
    keys = {"unit_weight": row.required("g"), **_strength(row)} if row.text("option") else {}
    source = row.choice("u", "none", "piezo", "seep", "ru")
    if source == "ru":
        keys["ru"] = row["ru"]
    elif source == "none":
        keys |= {"pore_pressure": False} if wet and keys else {}
    elif not wet:
        row.refuse("u", f"u = {source}, but the workbook has no such water")
    elif row["phib"]:
        keys["suction_angle"] = row["phib"]
        if row.given("scap") is not None:
            row.refuse("scap", "a cap on suction, s_cap, cannot be carried over")
    if wet and row["gsat"] not in (0, row["g"]):
        keys["saturated_unit_weight"] = row["gsat"]
        if source in ("none", "ru"):
            row.refuse("gsat", f"gsat with u = {source} cannot be carried over; split the zone at the water table")
    if row["e"]:
        # Before the header nu came in, n was Poisson's ratio.
        keys |= {"youngs_modulus": row["e"], "poissons_ratio": row["nu" if row.has("nu") else "n"]}
    return keys | (_conductivity(row, seconds) if seconds else {})


def _strength(row: Row) -> Keys:
    option = row.choice("option", "mc", "cp", "ratio", "hb", "elastic")
    if option == "elastic":
        return {"impenetrable": True}
    keys: Keys = {"cohesion": row["c"], "friction_angle": row["f"] if option == "mc" else 0.0}
    if option == "cp" and row["c/p"]:
        keys |= {"cohesion_gradient": row["c/p"], "cohesion_datum": row["r-elev"]}
    elif option == "ratio":
        keys = {"shansep": {"ratio": row["c/p"], "minimum": row["c"]}}
    elif option == "hb":
        names = {"intact_strength": "hbsci", "gsi": "hbgsi", "mi": "hbmi", "disturbance": "hbd"}
        keys = {"hoek_brown": {key: row[name] for key, name in names.items()}}
    elif option == "mc" and (row["d"] or row["psi"]) and 0 <= row["psi"] < 90 and 0 <= row["f"] < 90:
        keys["r_envelope"] = _r_envelope(row["d"], row["psi"], row["f"])
    return keys | ({} if row.given("tcut") is None else {"tensile_strength": row["tcut"]})


def _r_envelope(d: float, psi: float, phi: float) -> Keys:
    """The R envelope whose Kc = 1 envelope has the intercept d and the slope psi, which is no angle of dilation.

    This inverts tan psi = sin phi_R cos phi' / (1 - sin phi_R) and d = c_R cos phi_R cos phi' / (1 - sin phi_R), which
    follow from taking the shear stress on the plane at 45 + phi'/2 in a circle that touches the R envelope.
    """
    cosine, slope = math.cos(math.radians(phi)), math.tan(math.radians(psi))
    angle = math.asin(slope / (slope + cosine))
    return {"cohesion": d * (1 - math.sin(angle)) / (math.cos(angle) * cosine), "friction_angle": math.degrees(angle)}


def _conductivity(row: Row, seconds: float) -> Keys:
    along, across, angle = row.required("k1") / seconds, row.required("k2") / seconds, row["alpha"]
    if across > along:
        along, across, angle = across, along, angle + 90
    keys: Keys = {"permeability": [along, across]} | ({"permeability_angle": angle} if angle else {})
    if row.choice("unsat", "lf", "vg") == "vg":
        keys["unsaturated"] = {"alpha": row["vga"] or row["a"], "n": row["vgn"] or row["n"]}
        if row.given("l") not in (None, 0.5):
            row.refuse("l", "Mualem's exponent l must be 0.5")
    elif row["h0"] and row["kr0"]:
        # The front is linear in k_r; enough rows make it so however they are interpolated.
        shares = (0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99, 1)
        rows = [[abs(row["h0"]) * share, 1 - share + share * row["kr0"]] for share in shares]
        keys["unsaturated"] = {"table": [[float(f"{value:.12g}") for value in pair] for pair in rows]}
    return keys


def scatter(name: str, row: Row, keys: Keys) -> list[Keys]:
    """The `[[uncertain]]` entries for a material's standard deviations."""
    homes = {"s(g)": "unit_weight", "s(c)": "cohesion", "s(f)": "friction_angle", "s(c/p)": "cohesion_gradient"}
    entries = []
    for column in filter(row.__getitem__, (*homes, "s(d)", "s(psi)")):
        if homes.get(column) in keys:
            quoted = f'"{name}"' if "." in name else name
            entries.append({"parameter": f"materials.{quoted}.{homes[column]}", "std": row[column]})
        else:
            row.refuse(column, f"the standard deviation {column} cannot be carried over")
    return entries
