"""The works that the methods paragraph cites, by the name under which it cites them."""

import re

REFERENCES = {
    "Levin 1953": (
        "Levin ML. The occurrence of lung cancer in man. Acta Unio Int Contra Cancrum 1953;9:531–41."
    ),
    "Miettinen 1974": (
        "Miettinen OS. Proportion of disease caused or prevented by a given exposure, trait or "
        "intervention. Am J Epidemiol 1974;99:325–32."
    ),
    "Ferguson et al. 2024": (
        "Ferguson J, Alvarez A, Mulligan M, Judge C, O'Donnell M. Bias assessment and correction for "
        "Levin's population attributable fraction in the presence of confounding. Eur J Epidemiol "
        "2024;39:111–9."
    ),
    "Newcombe 2011": (
        "Newcombe RG. Propagating imprecision: combining confidence intervals from independent sources. "
        "Commun Stat Theory Methods 2011;40:3154–80."
    ),
    "Grambsch and Therneau 1994": (
        "Grambsch P, Therneau T. Proportional hazards tests and diagnostics based on weighted residuals. "
        "Biometrika 1994;81:515–26."
    ),
    "Rubin 1987": "Rubin DB. Multiple imputation for nonresponse in surveys. New York: Wiley; 1987.",
    "van Buuren and Groothuis-Oudshoorn 2011": (
        "van Buuren S, Groothuis-Oudshoorn K. mice: multivariate imputation by chained equations in R. "
        "J Stat Softw 2011;45(3):1–67."
    ),
    "Zhang and Yu 1998": "Zhang J, Yu KF. What's the relative risk? JAMA 1998;280:1690–1.",
    "Koopman 1984": (
        "Koopman PAR. Confidence intervals for the ratio of two binomial proportions. Biometrics "
        "1984;40:513–7."
    ),
    "Wilson 1927": (
        "Wilson EB. Probable inference, the law of succession, and statistical inference. J Am Stat Assoc "
        "1927;22:209–12."
    ),
    "Greenland 1987": (
        "Greenland S. Variance estimators for attributable fraction estimates consistent in both large "
        "strata and sparse data. Stat Med 1987;6:701–8."
    ),
    "Mantel and Haenszel 1959": (
        "Mantel N, Haenszel W. Statistical aspects of the analysis of data from retrospective studies of "
        "disease. J Natl Cancer Inst 1959;22:719–48."
    ),
    "Sato 1990": (
        "Sato T. Confidence limits for the common odds ratio based on the asymptotic distribution of the "
        "Mantel–Haenszel estimator. Biometrics 1990;46:71–80."
    ),
    "Greenland and Robins 1985": (
        "Greenland S, Robins JM. Estimation of a common effect parameter from sparse follow-up data. "
        "Biometrics 1985;41:55–68."
    ),
    "Benichou 2001": (
        "Benichou J. A review of adjusted estimators of attributable risk. Stat Methods Med Res "
        "2001;10:195–216."
    ),
    "Eide and Gefeller 1995": (
        "Eide GE, Gefeller O. Sequential and average attributable fractions as aids in the selection of "
        "preventive strategies. J Clin Epidemiol 1995;48:645–55."
    ),
    "Bruzzi et al. 1985": (
        "Bruzzi P, Green SB, Byar DP, Brinton LA, Schairer C. Estimating the population attributable risk "
        "for multiple risk factors using case-control data. Am J Epidemiol 1985;122:904–14."
    ),
    "Greenland and Drescher 1993": (
        "Greenland S, Drescher K. Maximum likelihood estimation of the attributable fraction from "
        "logistic models. Biometrics 1993;49:865–72."
    ),
    "Firth 1993": "Firth D. Bias reduction of maximum likelihood estimates. Biometrika 1993;80:27–38.",
    "VanderWeele and Ding 2017": (
        "VanderWeele TJ, Ding P. Sensitivity analysis in observational research: introducing the E-value. "
        "Ann Intern Med 2017;167:268–74."
    ),
}


def cited_in(text: str) -> list[str]:
    """The references that the text cites, in order of first citation."""
    names = re.findall("|".join(map(re.escape, REFERENCES)), text)
    return [REFERENCES[name] for name in dict.fromkeys(names)]
