"""Accuracy of linking and coverage, measured on the model-labelled products in this folder."""
