"""The course's widgets. Each function returns a fresh `Explorer`; end a cell with the call."""

from ._frame import Explorer
from ._lesson01 import kernel_against_wavelet, kernel_bandwidth, nile_break
from ._lesson02 import interval_tree, rebuild_by_level
from ._lesson03 import coefficient_map, few_terms, sparsity_by_level
from ._lesson04 import coefficient_tails, fourth_moment_by_level, tail_ceiling
from ._lesson05 import beat_the_bayes_rule, halving_under_other_noise, nine_outcomes
from ._lesson06 import risk_between_bounds, rule_in_the_corridor, soft_as_a_penalty
from ._lesson07 import clipped_energy_levels, proof_pyramid, worst_trend_hunt
from ._lesson08 import estimator_by_level, growing_thresholds, noise_leakage, scaled_risk
from ._lesson09 import common_draws, study_designer
from ._lesson10 import arrivals_collapse, break_tilts_line, season_and_trend
from ._lesson11 import automatic_against_best, noise_estimates, shift_average, wavelet_against_tv
from ._lesson12 import own_data

__all__ = [
    "Explorer",
    "arrivals_collapse",
    "automatic_against_best",
    "beat_the_bayes_rule",
    "break_tilts_line",
    "clipped_energy_levels",
    "coefficient_map",
    "coefficient_tails",
    "common_draws",
    "estimator_by_level",
    "few_terms",
    "fourth_moment_by_level",
    "growing_thresholds",
    "halving_under_other_noise",
    "interval_tree",
    "kernel_against_wavelet",
    "kernel_bandwidth",
    "nile_break",
    "nine_outcomes",
    "noise_estimates",
    "noise_leakage",
    "own_data",
    "proof_pyramid",
    "rebuild_by_level",
    "risk_between_bounds",
    "rule_in_the_corridor",
    "scaled_risk",
    "season_and_trend",
    "shift_average",
    "soft_as_a_penalty",
    "sparsity_by_level",
    "study_designer",
    "tail_ceiling",
    "wavelet_against_tv",
    "worst_trend_hunt",
]
