"""Finite-state buffered machines and regular copying expressions (Wang 2021).

All the work is done on one form, the marked machine: see `marked`.
"""
