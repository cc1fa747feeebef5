"""Runs the jobs that span several packages: importing, rebuilding, recording review answers, and copying."""
