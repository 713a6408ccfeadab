"""Made-up trials whose true effects are known."""

import numpy as np


def made_up_trial(means, size, follow_up):
    """Plain lists of times, flags and labels: `size` exponential lives for each label's mean."""
    rng = np.random.default_rng(1)
    labels = [label for label in means for _ in range(size)]
    lives = rng.exponential([means[label] for label in labels])
    return np.minimum(lives, follow_up).tolist(), (lives <= follow_up).astype(int).tolist(), labels
