import slipline
from slipline.studies.run.load_cases import models_of_load_cases


def yard(remove=("loads.0",), **keys):
    model = slipline.Model(
        materials={"clay": {"unit_weight": 19, "cohesion": 45, "friction_angle": 0}},
        regions=[{"material": "clay", "polygon": [[0, 0], [60, 0], [60, 8], [16, 8]]}],
        loads=[{"along": [[x, 8], [x + 3, 8]], "pressure": 5} for x in (16, 26, 46)],
        scenarios=[{"name": "Cleared", "remove": remove}],
        **keys,
    )
    return slipline.with_scenario(model, "Cleared")


def test_a_load_case_keeps_to_its_loads_when_a_scenario_removes_another():
    cases = [
        {"name": "Crane", "set": {"loads": {"1": {"pressure": 100}}}},
        {"name": "Heap", "set": {"loads[0].pressure": 50}, "remove": ["loads.2"]},
        {"name": "All", "set": {"loads.*.pressure": 7}},
    ]
    found = [
        [(load.along[0][0], load.pressure[0]) for load in case.loads]
        for case in models_of_load_cases(yard(load_cases=cases)).values()
    ]
    assert found == [[(26, 100), (46, 5)], [(26, 5)], [(26, 7), (46, 7)]]


def test_so_does_an_uncertain_value():
    entries = [{"parameter": f"loads.{i}.pressure", "cov": (i + 1) / 10} for i in range(3)]
    entries[1]["correlated_with"] = [("loads.0.pressure", 0.2), ("loads.2.pressure", 0.5)]
    assert [(each.parameter, each.cov, each.correlated_with) for each in yard(uncertain=entries).uncertain] == [
        ("loads.0.pressure", 0.2, (("loads.1.pressure", 0.5),)),
        ("loads.1.pressure", 0.3, ()),
    ]


def test_the_changes_to_a_list_go_when_all_of_it_does():
    cases = [{"name": "Crane", "set": {"loads.1.pressure": 100, "loads.*.variable": True}}]
    model = yard(["loads"], load_cases=cases, uncertain=[{"parameter": "loads.0.pressure", "cov": 0.1}])
    assert (model.uncertain, models_of_load_cases(model)["Crane"].loads) == ((), ())


def test_a_list_that_a_case_gives_whole_keeps_its_own_positions():
    own = [{"along": [[x, 8], [x + 3, 8]], "pressure": 1} for x in (20, 30)]
    (case,) = models_of_load_cases(
        yard(load_cases=[{"name": "A", "set": {"loads": own, "loads.1.pressure": 9}}])
    ).values()
    assert [load.pressure[0] for load in case.loads] == [1, 9]
