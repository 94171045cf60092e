"""My outbreak: from a disease, a place, its reports and a campaign to the answer."""
