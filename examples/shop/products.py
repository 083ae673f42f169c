PRICES = {"Coffee": 9.5, "Cocoa": 6.0, "Green tea": 4.25, "Rooibos": 3.8}
