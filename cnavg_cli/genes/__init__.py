"""What the tumour's molecules do to genes: fusions, and copies that are intact or not."""
