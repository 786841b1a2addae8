"""From spectral starts to groups: couplings, propagation and the choice of k. Arrays only."""
