"""What the columns of an equipment list are called, beyond the words that catalogs have too."""


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


FLOW, HEAD, TAG = "duty.flow", "duty.head", "tag"
INLET, OUTLET = "suction_pressure", "discharge_pressure"
"""Pressures at the pump's flanges. They are no keys of a project, whose pressures are those in tanks."""
UNIT = "unit"
"""A column that holds the unit of the one before it."""

FROM_CATALOGS = {
    "flow": FLOW,
    "head": HEAD,
    "npsha": "duty.npsha",
    "density": "liquid.density",
    "specific_gravity": "liquid.specific_gravity",
    "frequency": "site.frequency",
    "voltage": "site.voltage",
    "model": TAG,
    INLET: INLET,
    OUTLET: OUTLET,
    **dict.fromkeys(("unit", "flow_unit", "head_unit"), UNIT),
}
"""The meanings of `vocabulary.DIMENSIONS` that a duty has."""

WORDS = {
    TAG: "tag|tag no|tag number|tag nr|tag id|equipment tag|equipment no|equipment number|equipment id|equip no"
    "|item tag|pump tag|pump no|pump number|kks|etiqueta|kennzeichen|repere|sigla",
    "name": "name|service|service description|description|application|equipment name|equipment description|servicio"
    "|descripcion|servico|descricao|beschreibung|benennung|servizio|descrizione",
    HEAD: "diff head|diff pressure|delta p|presion diferencial|pressao diferencial|differenzdruck",
    "duty.static_head": "static|static head|static lift|geodetic head|hs|hst|h stat|h static|h geo|hg|altura estatica"
    "|carga estatica|altura geometrica|altura geodesica|desnivel|geodatische hohe|geodatische forderhohe"
    "|statische hohe|statische forderhohe|hauteur statique|hauteur geometrique|prevalenza geodetica|prevalenza statica"
    "|dislivello",
    "duty.npsha": "npsh|npsh avail|npsh disp|npsh vorhanden|anpa disponible|net positive suction head available",
    "liquid.name": "liquid|fluid|medium|product|liquid name|fluid name|liquido|fluido|producto|produto|fordermedium"
    "|flussigkeit|liquide|fluide",
    "liquid.temperature": "t|temp|temperature|water temp|water temperature|temperatura|temperatur|medientemperatur",
    "liquid.specific_gravity": "sg|sp gr|sp grav|sp gravity|spec gr|spec grav|spec gravity|specific gravity|rel density"
    "|densidad relativa|gravedad especifica|densidade relativa|relative dichte|densite relative|densita relativa",
    "liquid.density": "density|dens",
    "liquid.viscosity": "viscosity|visc|kinematic viscosity|kin viscosity|dynamic viscosity|dyn viscosity|viscosidad"
    "|viscosidad cinematica|viscosidade|viscosidade cinematica|viskositat|viscosite|viscosita",
    "liquid.vapor_pressure": "vapor pressure|vapour pressure|vapor press|vapour press|vap pressure|vap press|vp|pv"
    "|presion vapor|pressao vapor|dampfdruck|pression vapeur|tension vapeur|tensione vapore",
    "liquid.concentration": "concentration|concentracion|concentracao|konzentration|concentrazione",
    "liquid.ph": "ph|ph value|ph wert",
    "site.altitude": "altitude|site altitude|site elevation|altitud|aufstellhohe|altitudine",
    "site.ambient": "ambient|ambient temp|ambient temperature|air temperature|temperatura ambiente"
    "|umgebungstemperatur|temperature ambiante",
    "site.frequency": "hz|mains frequency|supply frequency|site frequency|netzfrequenz",
    "site.voltage": "volts|mains voltage|supply voltage|site voltage|motor voltage",
    "pumps.parallel": "parallel|pumps parallel|no parallel|running|pumps running|running pumps|no running|paralelo"
    "|bombas paralelo|parallele|parallelo",
    "suction.level": "suction level",
    "discharge.level": "discharge level",
    "pumps.series": "pumps series|no series|series pumps|bombas serie",
    "pumps.vfd": "vfd|vsd|variable speed|variable speed drive|variable frequency drive|inverter|variador|inversor"
    "|frequenzumrichter|variateur",
    "cost.energy_price": "energy price|electricity price|tariff|strompreis",
    INLET: "suction press|suct pressure|suct press",
    OUTLET: "discharge press|disch pressure|disch press",
}
"""Project key -> its phrases, compared without the fillers of `vocabulary`."""

LAST_RESORT = {
    TAG: "id|item|item no|no|nr|pos|position|ref|equipment|equipo|equipamento|duty|case",
    HEAD: "discharge head|delivery head",
    "pumps.series": "series",
}
"""Words that mean this only where no other column does."""

RATED = _set("rated design diseno projeto auslegung nenn progetto")
NORMAL = _set("normal norm average avg")
"""Of several flows or heads, the rated one is the duty, and a normal one only if there is no other."""

QUALIFIERS = _set(
    "duty required req reqd operating oper op pumping pumped process working liquid fluid at pt requerido requerida "
    "operacion operacao trabajo liquido fluido betrieb"
)
"""Words that leave a header's meaning as it is."""

EACH = r"\b(per (pump|unit)|each|(por|cada) bomba|unitari[oa]|(pro|je) pumpe|par pompe|per pompa)\b"
"""In the header of a flow or head, says that it is that of one pump."""

BEARING = {
    "liquid.viscosity": r"vis[ck]|\bc(st|p)\b",
    "liquid.temperature": r"temp",
    "liquid.specific_gravity": r"gravity|gravedad|\bs\.?g\b|relat\w+ dens",
    "liquid.density": r"dens|dichte",
    "liquid.vapor_pressure": r"vapo|dampf",
    "liquid.solids.size": r"solid|feststoff",
    "duty.npsha": r"npsh(?! ?(r|3|erf))",
    "suction.level": r"suction head",
    "duty.static_head": r"static|estatic|statisch|statique|geod|\blift\b|elevation",
    "pumps.parallel": r"paral|arrangement|configuration",
}
"""What an unread header may be about, where leaving it out would change the answer."""

AMPLE = _set("flooded ample adequate sufficient inundada afogada ausreichend")
"""In place of an NPSHa. They give no figure, so NPSH stays unchecked."""
OPEN = _set("atm atmos atmospheric atmosferica")
"""In place of a pressure."""

YES = _set("y x si sim ja oui wahr verdadero vrai vfd vsd ✓ ✔")
NO = _set("n nao nein non falsch falso faux dol fixed")
