"""What anylipi stores on a cluster: indices, their vocabularies, models and tuning."""
