"""Small pieces that know nothing of hospitals."""
