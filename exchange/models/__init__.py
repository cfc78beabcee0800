from exchange.models.ags import AgsGroup, AgsImport, AgsLink, AgsPlace, AgsRows

__all__ = ["AgsGroup", "AgsImport", "AgsLink", "AgsPlace", "AgsRows"]
