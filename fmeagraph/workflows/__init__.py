"""Jobs that span several subjects: import, rebuild, review answers and transfers."""
