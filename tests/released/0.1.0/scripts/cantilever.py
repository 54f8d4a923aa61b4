import sizewright as sw


@sw.opaque(scalar=True)
def peak_stress(width, height, moment):
    print("simulating")
    return 1.4 * 6 * moment / (width * height**2)


def build(m):
    moment = m.duty("moment", unit="N*m", default=1000)
    width = m.choose("width", range(10, 61), unit="mm")
    height = m.choose("height", range(20, 121), unit="mm")
    m.require("proportion", height, at_most=3 * width, unit="mm")
    m.require("stress", peak_stress(width, height, moment), at_most=120, unit="MPa")
    m.objective("area", width * height, unit="mm^2")
