"""Copying, metathesis, deletion and affixes: the steps that apply at a site."""
