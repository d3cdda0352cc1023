"""What columns are called in English, Spanish, Portuguese, German, French and Italian.

A word that stands under several names means the first of them that its unit fits.
"""

from ....catalog.export.table import NUMBER_COLUMNS, TEXT_COLUMNS
from ....core.display import KINDS

_HEAD = ("length", "pressure")
DIMENSIONS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(TEXT_COLUMNS, ()),
    **{name: (KINDS[kind][0],) if kind else () for name, kind in NUMBER_COLUMNS.items()},
    **dict.fromkeys(("head", "npshr", "shutoff_head", "npsha"), _HEAD),
    "max_pressure": _HEAD[::-1],
    **dict.fromkeys(("suction_pressure", "discharge_pressure", "suction_vacuum", "barometer"), _HEAD[::-1]),
    **dict.fromkeys(("suction_gauge_height", "discharge_gauge_height", "gauge_height_difference"), ("length",)),
    **dict.fromkeys(("input_power", "hydraulic_power"), ("power",)),
    **dict.fromkeys(("overall_efficiency", "motor_efficiency", "power_factor"), ("fraction",)),
    **dict.fromkeys(("min_flow", "max_flow", "flow_range"), ("flow",)),
    **dict.fromkeys(("flow_unit", "head_unit", "power_unit", "diameter_unit", "npshr_unit", "unit"), ()),
    **dict.fromkeys(("curve", "value", "equation", "note", "specific_gravity"), ()),
    **{"test_speed": ("speed",), "torque": ("torque",), "voltage": ("voltage",), "current": ("current",)},
    **{"density": ("density",)},
}
"""Every meaning that a header can have, with the dimensions that its unit may have."""

WORDS: dict[str, str] = {
    "manufacturer": "maker|make|brand|vendor|supplier|mfr|mfg|oem|company|fabricante|marca|hersteller|fabrikat|marke"
    "|fabricant|marque|constructeur|produttore|costruttore|fabbricante",
    "model": "pump|name|pump name|pump id|model no|model number|model name|model code|designation|product|pump size"
    "|size|pump model"
    "|modelo|bomba|nombre|nome|modell|pumpe|bezeichnung|baugrosse|pumpenmodell|modele|pompe|nom|modello|pompa",
    "type": "category|kind|tipo|typ|bauart|pumpentyp|tipologia|categoria",
    "material": "casing material|materiales|materiais|werkstoff|materiau|matiere|materiale",
    "speed": "n|rotational speed|rotation speed|rotation|revolutions|shaft speed|motor speed|velocidad|revoluciones"
    "|velocidad de giro|velocidad de rotacion|giro|rotacao|velocidade|velocidade de rotacao|drehzahl|nenndrehzahl"
    "|vitesse|vitesse de rotation|regime|velocita|velocita di rotazione|giri|numero di giri",
    "diameter": "d|d2|dia|diam|ø|trim|impeller|impeller size|impeller od|imp|imp dia|imp diameter|diametro|impulsor"
    "|rodete|rotor|durchmesser|laufrad|laufraddurchmesser|diametre|roue|girante",
    "stages": "stage|stage count|number of stages|no of stages|n stages|num stages|etapas|etapa|numero de etapas"
    "|n etapas|no etapas|estagios|estagio|numero de estagios|n estagios|stufen|stufenzahl|etages|nombre d etages|stadi"
    "|numero di stadi|n stadi",
    "flow": "q|flow rate|flows|capacity|volume flow|volume flow rate|volumetric flow|volumetric flow rate|discharge"
    "|discharge rate|delivery|rate of flow|caudal|gasto|capacidad|flujo|vazao|capacidade|fluxo|forderstrom|volumenstrom"
    "|fordermenge|durchfluss|durchflussmenge|debit|debit volumique|portata|qv",
    "head": "h|heads|tdh|dynamic head|differential head|delivery head|manometric head|developed head|discharge head"
    "|head equation|head per stage|altura por etapa"
    "|altura por estagio|altura|altura manometrica|altura dinamica|altura de elevacion|altura de bombeo|carga"
    "|carga dinamica"
    "|cabeza|adt|cdt|amt|hm|hman|forderhohe|gesamtforderhohe|hohe|hauteur|hauteur manometrique|hmt|prevalenza|altezza"
    "|altezza manometrica|prevalenza manometrica|differential pressure|pressure rise|dp|δp",
    "efficiency": "eff|effy|effic|eta|η|ƞ|n|eta2|η2|hydraulic efficiency|bowl efficiency|eficiencia|efic|rendimiento"
    "|rend|efficiency equation"
    "|rendimento|wirkungsgrad|pumpenwirkungsgrad|effizienz|rendement|efficacite|efficienza|rendimiento hidraulico"
    "|rendimento hidraulico|rendement hydraulique|rendimento idraulico|hydraulischer wirkungsgrad",
    "power": "p|p2|n|pwr|bkw|shaft power|brake power|brake horsepower|horsepower|absorbed power|power absorbed"
    "|power equation|mechanical power|required power|power required"
    "|potencia|pot|potencia al eje|potencia en el eje|potencia al freno"
    "|potencia absorbida|potencia no eixo|potencia absorvida|leistung|wellenleistung|leistungsbedarf|puissance"
    "|puissance a l arbre|puissance absorbee|potenza|potenza all albero|potenza all asse|potenza assorbita",
    "npshr": "npsh|npsh3|npsh req|npsh required|required npsh|npsh requerido|npsh requis|npsh richiesto|npsh erf"
    "|npsh erforderlich|npsh wert|anpa|anpar|anpa requerido|cnps|cnpsr|cnsp|net positive suction head"
    "|net positive suction head required",
    "frequency": "freq|f|frecuencia|frequencia|frequenz|frequence|frequenza",
    "motor": "motor power|motor rating|motor size|rated power|nominal power|installed power|potencia del motor"
    "|potencia motor|potencia nominal|motorleistung|nennleistung|moteur|puissance moteur|puissance nominale|motore"
    "|potenza motore|potenza nominale",
    "suction": "suction size|suction diameter|suction bore|suction dn|dn suction|dn1|dna|ds|suction pipe diameter"
    "|inlet|inlet diameter"
    "|inlet bore"
    "|succion|aspiracion|succao|saugstutzen|aspiration|aspirazione|diametro succion|diametro succao"
    "|ø succion|ø succao",
    "discharge": "discharge size|discharge diameter|discharge bore|discharge dn|dn discharge|dn2|dnm|dd"
    "|discharge pipe diameter|outlet"
    "|outlet diameter|outlet bore|descarga|impulsion|recalque|druckstutzen|refoulement|mandata|diametro descarga"
    "|diametro recalque|ø descarga|ø recalque",
    "shaft": "shaft diameter|shaft size|eje|diametro eje|eixo|diametro eixo|welle|wellendurchmesser|arbre"
    "|diametre arbre|albero|diametro albero",
    "max_pressure": "casing pressure|pressure rating|max working pressure|presion max|pressao max|max druck"
    "|max betriebsdruck|pression max|pressione max",
    "max_temperature": "max temp|t max|temperatura max|max temperatur",
    "max_solid": "max solids|max solid size|free passage|paso de solidos|passagem de solidos|freier durchgang",
    "max_speed": "velocidad max|rotacao max|max drehzahl|vitesse max|velocita max",
    "max_stages": "etapas max|estagios max|max stufen|etages max|stadi max",
    "min_diameter": "min trim|min impeller diameter|diametro min|min durchmesser|diametre min",
    "price": "cost|list price|precio|preco|preis|prix|prezzo",
    "shutoff_head": "max head|h max|shut off|altura max|max forderhohe|hauteur max|prevalenza max",
    "min_flow": "q min|flow from|q from|caudal min|vazao min|min forderstrom|debit min|portata min",
    "max_flow": "q max|flow to|q to|caudal max|vazao max|max forderstrom|debit max|portata max",
    "flow_range": "q range|range|valid range|rango caudal|faixa vazao|plage debit",
    "npsha": "npsh available|available npsh|npsh av|npshd|npsh disponible|npsh disponivel|npsh disponibile|npsh vorh",
    "input_power": "p1|power input|electrical power|electric power|electrical input power|electrical input|motor input"
    "|motor input power|power consumption|wire power|potencia electrica|potencia eletrica|potencia de entrada"
    "|leistungsaufnahme|elektrische leistung|aufnahmeleistung|puissance electrique|potenza elettrica",
    "hydraulic_power": "water power|water horsepower|whp|potencia hidraulica|hydraulische leistung"
    "|puissance hydraulique|potenza idraulica",
    "overall_efficiency": "wire to water|wire to water efficiency|total efficiency|eta1|η1|eta total|eta pump motor"
    "|ηgr|eta gr|rendimiento global"
    "|rendimiento total|eficiencia global|eficiencia total|rendimento global|rendimento total|gesamtwirkungsgrad"
    "|rendement global|rendimento globale|rendimento totale",
    "motor_efficiency": "motor eff|eta motor|η motor|rendimiento motor|eficiencia motor|rendimento motor"
    "|motorwirkungsgrad|rendement moteur|rendimento motore",
    "suction_pressure": "inlet pressure|suction gauge|suction|inlet|suction head|ps|p1|p in|p suction|presion succion"
    "|presion aspiracion|presion entrada|pressao succao|pressao entrada|saugdruck|eintrittsdruck|pression aspiration"
    "|pression entree|pressione aspirazione|pressione ingresso",
    "discharge_pressure": "outlet pressure|delivery pressure|discharge gauge|discharge|outlet|pd|p2|p out|p discharge"
    "|presion descarga|presion impulsion|presion salida|pressao recalque|pressao descarga|pressao saida|enddruck"
    "|austrittsdruck|forderdruck|pression refoulement|pression sortie|pressione mandata|pressione uscita"
    "|pressure gauge|manometro|manometre",
    "suction_vacuum": "vacuum|vacuum gauge|suction lift|vacio|vacuometro|vacuo|unterdruck|vide|vuoto",
    "suction_gauge_height": "suction height|suction level|suction gauge level|suction gauge elevation"
    "|suction elevation|inlet gauge height|zs|z1"
    "|altura manometro succion|altura manometro succao",
    "discharge_gauge_height": "discharge height|discharge level|discharge gauge level|discharge gauge elevation"
    "|discharge elevation|outlet gauge height"
    "|zd|z2|altura manometro descarga|altura manometro recalque",
    "gauge_height_difference": "gauge height|gauge elevation difference|elevation difference|height difference|dz|δz"
    "|desnivel|hohendifferenz|denivele|dislivello",
    "barometer": "barometric pressure|atmospheric pressure|p atm|presion atmosferica|pressao atmosferica|luftdruck",
    "test_speed": "measured speed|actual speed|velocidad de ensayo|rotacao de ensaio|prufdrehzahl|vitesse d essai",
    "torque": "shaft torque|t|m|par|par motor|binario|drehmoment|couple|coppia",
    "voltage": "u|v|volts|tension|voltaje|tensao|spannung|tensione",
    "current": "i|amps|motor current|corriente|intensidad|corrente|strom|courant",
    "power_factor": "pf|cos phi|cos φ|factor de potencia|fator de potencia|leistungsfaktor",
    "density": "rho|ρ|densidad|densidade|dichte|masse volumique|densita",
    "specific_gravity": "sg|relative density",
    "flow_unit": "flow units|q unit|unidad caudal|unidade vazao",
    "head_unit": "head units|h unit|unidad altura|unidade altura",
    "power_unit": "power units",
    "diameter_unit": "diameter units",
    "unit": "units|unidad|unidade|einheit|unite|unita",
    "curve": "quantity|variable|parameter|curve type|data type|curva|magnitud|grandeza|kennlinie|grosse|courbe"
    "|grandeur|grandezza",
    "value": "valor|wert|valeur|valore",
    "equation": "formula|polynomial|ecuacion|equacao|gleichung|equazione",
    "note": "notes|comment|comments|remarks|description|id|index|no|nr|point|source|date|notas|observaciones|punto"
    "|observacoes|ponto|bemerkung|punkt|remarques|commentaire|r2|r squared|rmse",
}

ONLY_WITH_A_UNIT = {"pressure|p|presion|pressao|druck|pression|pressione": "head"}
"""Words that mean this only beside a unit of pressure."""

UNIT_MEANINGS = {
    "flow": "flow",
    "speed": "speed",
    "power": "power",
    "fraction": "efficiency",
    "frequency": "frequency",
    "length": "head",
    "pressure": "head",
}
"""What a header that is a unit and nothing else stands for."""

_FILLERS = (
    "pump total rated nominal measured the of in per curve curves de del do da la le el en em di della du des d l "
    "bomba pompe pompa pumpe totale gesamt curva courbe kennlinie"
)
FILLERS = frozenset(_FILLERS.split())
"""Words that change no header's meaning."""

_OTHER_WORDS = "heat lead read lower tower slow mode motor rotor state states status shift prime height"
OTHER_WORDS = frozenset(_OTHER_WORDS.split())
"""Words near a known one that are no misspelling of it."""

SHORTER = {
    **dict.fromkeys(("maximum", "maxima", "maximo", "maximal", "maximale", "massima", "massimo"), "max"),
    **dict.fromkeys(("minimum", "minima", "minimo", "minimal", "minimale"), "min"),
}

TOTALS = "(?:grand |sub)?(?:totals?|totale|sum|summe|suma|soma|gesamt)"
"""A pattern for what starts a row of sums."""

NO_CURVE = r"boundar|outline|border|envelope|limit|frame|contorno|grenz|system|sistema|duty|\bbep\b|min\w*.?flow"
"""A pattern for the names of the lines on a pump's chart that are not its curves."""
