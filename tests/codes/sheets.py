"""The walls and force tables of the worked examples, in cm, tonf and kgf/cm²."""

import fewall

TITLES = "Story,Pier,Load,Loc,P,V2,V3,T,M2,M3"
UNITS = ",,,,tonf,tonf,tonf,tonf-m,tonf-m,tonf-m"
ANDRADE_P = (-798, -195, -290, -300, -400, -250, -256, -389, -600, -650)
ANDRADE_M = (560, 560, 200, 300, 450, 120, 25, 50, 320, 740)
ANDRADE_ROWS = [
    f"1,1,C{k},Bottom,{p},{150 if k == 1 else -0.06},0.26,0.239,0.213,{m}"
    for k, (p, m) in enumerate(zip(ANDRADE_P, ANDRADE_M, strict=True), 1)
]


def grid(diameter, spacing):
    return {"steel": "s", "diameter": f"{diameter} mm", "spacing": spacing}


def web(length, thickness, **keys):
    return {"from": [0, 0], "to": [length, 0], "thickness": thickness, "concrete": "c", **keys}


def chilean(fc, legs, storeys, **design):
    return {
        "fewall": 1,
        "units": {"length": "cm", "force": "tonf", "stress": "kgf/cm2"},
        "materials": {"c": {"type": "concrete", "fc": fc}, "s": {"type": "steel", "fy": 4200}},
        "wall": {"storeys": storeys, "legs": legs},
        "design": design,
        "stages": [{"type": "gravity", "axial": 100}],
    }


def andrade(**design):
    bars = [{"at": at, "area": 15.21 if at in (20, 480) else 1.57, "steel": "s"} for at in range(20, 500, 20)]
    return chilean(300, [web(500, 25, horizontal=grid(10, 16), bars=bars)], [300] * 5, **design)


def table(folder, *rows):
    (path := folder / "forces.csv").write_text("\n".join([TITLES, UNITS, *rows]), encoding="utf-8")
    return path


def by_name(data, code, forces=None, **keys):
    return {own["name"]: own for own in fewall.check(data, code=code, forces=forces, **keys).summary["checks"]}
