"""Measures the accuracy of linking and coverage on the model-labelled products in this folder."""
