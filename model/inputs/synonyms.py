"""The profession's other words for the keys of a model. They are suggested in an error, and never accepted."""

import difflib
import re
from collections.abc import Sequence

from ..errors import nearest

# A word may stand for a different key in each table. A key with a dot is suggested from any table, as a last resort.
_WORDS = {
    "friction_angle": "delta phi phi_prime phi_eff phi_d phi_r phi_cv fi φ friction angle_of_friction "
    "internal_friction angle_of_internal_friction angle_of_shearing_resistance",
    "cohesion": "c c_prime c_eff su cu s_u c_u undrained_strength undrained_shear_strength shear_strength strength",
    "cohesion_gradient": "su_gradient cu_gradient strength_gradient strength_gain su_increase",
    "unit_weight": "gamma γ g gamma_t gamma_dry gamma_bulk gamma_moist gamma_unsat gamma_w weight density bulk_density "
    "bulk_unit_weight moist_unit_weight dry_unit_weight specific_weight",
    "saturated_unit_weight": "gamma_sat γ_sat sat_unit_weight unit_weight_sat saturated_weight saturated_density",
    "dilation_angle": "psi ψ dilatancy dilatancy_angle dilation",
    "suction_angle": "phi_b",
    "tensile_strength": "tension tension_cutoff sigma_t",
    "youngs_modulus": "e e_modulus modulus elastic_modulus stiffness",
    "poissons_ratio": "nu ν poisson",
    "permeability": "k k_sat ks kx ky kh kv hydraulic_conductivity conductivity saturated_conductivity",
    "unsaturated": "van_genuchten swcc retention_curve",
    "ru": "pore_pressure_ratio",
    "b_bar": "b skempton_b",
    "impenetrable": "bedrock rigid infinite_strength",
    "intact_strength": "ucs sigma_ci sigci",
    "disturbance": "d",
    "materials": "soil soils",
    "material": "soil",
    "layers": "strata stratigraphy profile profile_lines ground ground_surface",
    "regions": "zones polygons",
    "base": "bottom max_depth",
    "required_factor": "fos fs factor_of_safety safety_factor target_factor required_fos min_fos",
    "loads": "surcharge surcharges traffic distributed_loads line_loads point_loads udl",
    "pressure": "surcharge q magnitude udl intensity load stress",
    "force": "p line_load point_load",
    "along": "points coordinates coords line",
    "top": "points coordinates coords line surface",
    "polygon": "points coordinates coords vertices",
    "polyline": "points coordinates coords",
    "center": "centre",
    "radius": "r",
    "reinforcement": "nail nails soil_nails anchor anchors tiebacks geogrid geogrids geotextile geotextiles "
    "geosynthetics rock_bolts bolts",
    "tensile_capacity": "t t_max t_ult capacity strength tensile_strength",
    "bond": "pullout pullout_resistance bond_strength skin_friction",
    "bond_stress": "qs q_s grout_bond ultimate_bond_stress",
    "hole_diameter": "diameter drill_diameter borehole_diameter",
    "inclination": "angle dip",
    "row_spacing": "vertical_spacing sv",
    "spacing": "horizontal_spacing sh",
    "prestress": "lock_off lock_off_load preload",
    "head_capacity": "plate_capacity facing_capacity connection_strength",
    "moment_capacity": "mp m_p plastic_moment bending_capacity",
    "adhesion": "c ca cohesion",
    "interfaces": "liner liners joint joints geomembrane",
    "walls": "sheet_pile sheet_piles diaphragm_wall retaining_wall facing",
    "seismic": "earthquake pseudostatic",
    "kh": "k ah horizontal coefficient seismic_coefficient",
    "kv": "av vertical",
    "surfaces": "slip_surface slip_surfaces failure_surface circle circles",
    "uncertain": "random probabilistic random_variables",
    "std": "sd sigma stdev std_dev standard_deviation",
    "cov": "cv coefficient_of_variation",
    "head": "h total_head level",
    "barriers": "cutoff cutoffs cutoff_wall sheet_pile sheet_piles",
    "table": "piezometric_line piezo_line piezometric_surface phreatic_line phreatic_surface water_table water_level "
    "groundwater gwl gwt level elevation points line",
    "grid": "piezometers pore_pressures",
    "water.table": "piezometric_line piezo_line piezometric_surface phreatic_line phreatic_surface water_table "
    "water_level groundwater gwl gwt",
    "water.unit_weight": "gamma_w gamma_water water_unit_weight unit_weight_of_water",
    "seismic.kh": "kh seismic_coefficient",
    "seismic.kv": "kv",
    "search.min_depth": "min_depth",
}
_UNDRAINED = {"su", "cu", "undrainedstrength", "undrainedshearstrength"}


def unknown_key(key: str, known: Sequence[str]) -> str:
    """The fault of a key that is none of those `known` in its table, with the one that was likely meant."""
    word = _bare(key)
    meant = {_bare(name): name for name in known}
    for name in [*(name for name in _WORDS if name in known), *(name for name in _WORDS if "." in name)]:
        for other in _WORDS[name].split():
            meant.setdefault(_bare(other), name)
    close = difflib.get_close_matches(word, list(meant), n=1, cutoff=0.8)
    name = meant[close[0]] if close else nearest(key, known)
    more = ""
    if name == "cohesion" and word in _UNDRAINED:
        more = ", with friction_angle = 0"
    elif name.endswith("unit_weight") and "density" in word:
        more = ", which is a weight and not a mass"
    return f"unknown key {key!r} (the nearest known key is {name!r}{more})"


def _bare(word: str) -> str:
    """Without case, primes or separators, so that Phi', k_sat and ksat are all found."""
    return re.sub(r"[\W_]", "", word.lower())
