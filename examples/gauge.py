"""Plot what two strain gauges on the tug's blade read at bollard pull, as the blade is made thicker."""

import matplotlib.pyplot as plt

import bladefe

case = bladefe.load_case("examples/tug", {"mesh.resolution": "coarse", "conditions.running free": None})
scales = [0.8, 0.9, 1.0, 1.1, 1.2]
readings = {"face": [], "back": []}

for scale in scales:
    results = bladefe.run(case.vary({"propeller.scale.thickness": scale}))
    for side, strains in readings.items():
        gauge = results.stress_at("bollard", r_R=0.4, x_c=0.5, side=side)
        strains.append(1e6 * gauge.strain_along(0))  # 0 degrees points to the tip

figure, axes = plt.subplots(layout="constrained")
for side, strains in readings.items():
    axes.plot(scales, strains, "o-", label=side)
axes.set(xlabel="Thickness over the drawing's", ylabel="Radial strain, µm/m")
axes.set_title("Gauges at 0.4 R and mid-chord, at bollard pull")
axes.grid()
axes.legend()
figure.savefig("gauge.png")
