"""The models that users write today. Building a model and its distances is never timed."""
