"""What every sampler shares: its problem, its histories and their diagnostics. Private."""
