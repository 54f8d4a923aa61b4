import sizewright as sw


def build(m):
    sw.machine("jack-screw-driven")(m)
    m.section("Our rules")
    m.require("stocked bar", m["lever_diameter"], at_least=16, unit="mm", kind="practice")
