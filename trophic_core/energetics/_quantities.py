"""Each quantity's symbol, unit, meaning and range, shared by the classes that hold it."""

_RATE, _FLOW = "per time", "biomass per time"
# Wide enough for any units, and narrow enough that products of them stay finite.
POSITIVE, _NOT_NEGATIVE = "[1e-30, 1e30]", "[0, 1e30]"
_ANY = "(-inf, inf)"

_QUANTITIES = {
    "predator_biomass": ("P^*", "biomass", "Predator biomass at the steady state", POSITIVE),
    "total_consumption": ("C_1 + C_2", _FLOW, "Total eaten of both prey", POSITIVE),
    "mortality": ("m", _RATE, "Predator mortality", POSITIVE),
    "efficiency": (r"\mu", "", "Share of food that becomes predator biomass", "(0, 1]"),
    "max_consumption": (
        r"C_{\max}",
        _RATE,
        "Most that a unit of predator can eat; none for a type I response",
        POSITIVE,
    ),
    "recruitment_rate": ("a", _RATE, "Recruitment per predator when they are rare", "[0, inf)"),
    "recruitment_crowding": ("b", "per biomass", "Density dependence of recruitment", "(0, inf)"),
    "hold_prey_biomass": ("", "", "Whether each prey's r is adjusted to hold its biomass", _ANY),
}
for j in (1, 2):
    _QUANTITIES |= {
        f"consumption_{j}": (f"C_{j}", _FLOW, f"Total eaten of prey {j}", _NOT_NEGATIVE),
        f"r_{j}": (f"r_{j}", _RATE, f"Growth rate of prey {j} when rare", POSITIVE),
        f"K_{j}": (f"K_{j}", "biomass", f"Carrying capacity of prey {j}", POSITIVE),
        f"control_{j}": ("", "", f"Top-down control of prey {j}: strong or weak", _ANY),
        f"attack_rate_{j}": (
            rf"\alpha_{j}",
            "per biomass per time",
            f"Attack rate on prey {j}",
            "[0, inf)",
        ),
        f"held_fraction_{j}": (
            f"B_{j}^*/K_{j}",
            "",
            f"Held biomass of prey {j}, as a share of its carrying capacity",
            "(0, 1)",
        ),
    }

ABOUT = {
    name: dict(zip(("symbol", "unit", "meaning", "within"), description, strict=True))
    for name, description in _QUANTITIES.items()
}
