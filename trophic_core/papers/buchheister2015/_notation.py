"""The symbols and equations of Tables 1 and 2, for display."""

VARIABLES = [
    ("a, A", "Age, and the plus group that holds the oldest fish", "years"),
    ("s", "Season: winter (1), spring, summer, autumn (4). Fish spawn in autumn", ""),
    ("n", "A region other than $r$", ""),
    ("y^*", "A year with a pulse", ""),
    ("P_{y,a,s,r}", "Number of predators at the end of a season", "fish"),
    ("I_{y,a,s,r}", "Net immigration", "fish"),
    ("R_{y,r}", "Recruits that survive their first winter", "fish"),
    ("S_y", "Spawning biomass in autumn", "kmt"),
    ("L_{y,a}", "Share of fish that survive a season", ""),
    ("F_y, F_{y,a}", "Fishing mortality: in full, and at an age", "1/year"),
    ("Y_y", "Yield to the fishery", "kmt"),
    ("w_{y,a,s,r}", "Mean weight of a fish", "kg"),
    ("G_{y,a,s,r}", "Growth of a fish in a season", "kg"),
    ("K_{y,a,s,r}", "Share of food that becomes growth", ""),
    ("C_{j,y,a,s,r}", "What a fish eats of a prey in a season", "g"),
    (r"C^\mathrm{max}_{a,s}", "The most that a fish can eat in a season", "g"),
    (r"\alpha_{j,a,s}", "Attack rate", "1/season"),
    ("N_{j,y,s,r}", "Prey biomass", "g"),
    ("f_{s,r}", "Share of consumption that temperature allows", ""),
    ("V, X, Y, Z", "Steps in working out $f$", ""),
    (r"\delta_y", r"Normal deviate of log recruitment, with spread $\sigma_\delta$", ""),
    (
        r"\varepsilon_{j,y,s,r}",
        r"Normal deviate of log prey biomass, with spread $\sigma_\varepsilon$",
        "",
    ),
]

_SUM_IN = r"\sum_n \phi_{s,n\to r}"
_SUM_OUT = r"\sum_n \phi_{s,r\to n}"
EQUATIONS = [
    (
        "Recruitment",
        r"P_{y,0,1,r} = R_{y,r} = \dfrac{\alpha_{SR} S_{y-1}}"
        r"{(1 + S_{y-1}/\kappa_{SR})^{\beta_{SR}}} \pi_r e^{\delta_y} L_{y,0}",
    ),
    ("Numbers in winter", r"P_{y,a,1,r} = (P_{y-1,a-1,4,r} + I_{y,a,1,r}) L_{y,a}"),
    (
        "The plus group in winter",
        r"P_{y,A,1,r} = (P_{y-1,A-1,4,r} + P_{y-1,A,4,r} + I_{y,A,1,r}) L_{y,A}",
    ),
    (
        "Movement in winter",
        rf"I_{{y,a,1,r}} = {_SUM_IN} P_{{y-1,a-1,4,n}} - {_SUM_OUT} P_{{y-1,a-1,4,r}}",
    ),
    (
        "The same for the plus group",
        r"I_{y,A,1,r} = \sum_{a=A-1}^{A} \sum_n "
        r"(\phi_{s,n\to r} P_{y-1,a,4,n} - \phi_{s,r\to n} P_{y-1,a,4,r})",
    ),
    ("Numbers in other seasons", r"P_{y,a,s,r} = (P_{y,a,s-1,r} + I_{y,a,s,r}) L_{y,a}"),
    (
        "Movement in other seasons",
        rf"I_{{y,a,s,r}} = {_SUM_IN} P_{{y,a,s-1,n}} - {_SUM_OUT} P_{{y,a,s-1,r}}",
    ),
    ("Spawning biomass", r"S_y = \sum_r \sum_a P_{y,a,4,r} w_{y,a,4,r} m_a"),
    ("Survival", r"L_{y,a} = e^{-(M + F_{y,a})/4}"),
    ("Fishing", r"F_{y,a} = F_y \, \mathrm{sel}_a"),
    (
        "Yield",
        r"Y_y = \sum_{s,r,a} \dfrac{F_{y,a}}{M + F_{y,a}} (1 - L_{y,a}) P_{y,a,s,r} w_{y,a,s,r}",
    ),
    (
        r"Weight after movement; $\phi_{s,r\to r}$ is the share that stays",
        r"w_{y,a,s,r} = \dfrac{L_{y,a}}{P_{y,a,s,r}} \sum_{i} \phi_{s,i\to r} P_{y,a,s-1,i} "
        r"(w_{y,a,s-1,i} + G_{y,a,s,i})",
    ),
    ("Growth", r"G_{y,a,s,r} = f_{s,r} K_{y,a,s,r} \sum_j C_{j,y,a,s,r} / 1000"),
    ("Weight of a recruit", r"w_{y,0,1,r} = w_0"),
    ("Conversion efficiency", r"K_{y,a,s,r} = \dfrac{KL}{1 + e^{-KR (1000 w_{y,a,s-1,r} - KW)}}"),
    ("Effect of temperature", r"f_{s,r} = V^X e^{X (1 - V)}"),
    ("A step in it", r"V = (CTM - T_{s,r}) / (CTM - CTO)"),
    ("A step in it", r"X = Z^2 \bigl(1 + \sqrt{1 + 40/Y}\bigr)^2 / 400"),
    ("A step in it", r"Y = \ln(CQ) \, (CTM - CTO + 2)"),
    ("A step in it", r"Z = \ln(CQ) \, (CTM - CTO)"),
    (
        "Functional response",
        r"C_{j,y,a,s,r} = \dfrac{C^\mathrm{max}_{a,s} \alpha_{j,a,s} N_{j,y,s,r}^h}"
        r"{C^\mathrm{max}_{a,s} + \sum_k \alpha_{k,a,s} N_{k,y,s,r}^h}",
    ),
    (
        "Maximum consumption",
        r"C^\mathrm{max}_{a,s} = 91 \, CA \, (1000 \bar w_{a,s-1})^{1 + CB}",
    ),
    (
        "Attack rate at the age $a_s = a + (s-1)/4$",
        r"\alpha_{j,a,s} = \dfrac{\rho_j}{1 + e^{-\eta_j (a_s - \tau_j)}}",
    ),
    (
        "Dome-shaped attack rate",
        r"\alpha_{j,a,s} = \dfrac{\rho_j}{1 + e^{-\eta_j (a_s - \tau_{1j})}} "
        r"\Bigl(1 - \dfrac{1}{1 + e^{-\eta_j (a_s - \tau_{2j})}}\Bigr)",
    ),
    (
        "Prey biomass",
        r"N_{j,y,s,r} = \bar N_2 \lambda_j \gamma_{y,r} e^{\varepsilon_{j,y,s,r}}",
    ),
]
