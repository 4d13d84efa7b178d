using System.Text.RegularExpressions;

namespace Bondy.Spreadsheets;

/// <summary>
/// What the words of headings and row labels suggest, in English, French, German, Spanish, Portuguese, Italian and
/// Dutch. Each test takes <see cref="Words"/>.
/// </summary>
internal static partial class Vocabulary
{
    private const int LongestText = 200;
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöùúûü";
    private const string Unaccented = "aaaaaaceeeeiiiinooooouuuu";

    private const string Periods =
        "year|yr|quarter|qtr|month|period|date|dt|annee|exercice|trimestre|mois|periode|ano|ejercicio|mes|periodo"
        + "|fecha|data|anno|esercizio|mese";

    // As in "date of loss" and "fecha del siniestro".
    private const string Of = " ?(of|de|du|d|del|do|da|di)? ?";

    /// <summary>CumPaidLoss_B becomes "cum paid loss b", and Année "annee".</summary>
    public static string Words(string text)
    {
        var words = Spelling(text.Replace("&", " and ", StringComparison.Ordinal));
        return string.Concat(
            words.Select(letter => Accented.IndexOf(letter) is >= 0 and var at ? Unaccented[at] : letter)
        );
    }

    /// <summary>The words with their accents, for a name.</summary>
    public static string Spelling(string text) =>
        Breaks().Replace(text.Length > LongestText ? text[..LongestText] : text, " ").Trim().ToLowerInvariant();

    public static AgeUnit? UnitIn(string words) =>
        words switch
        {
            _ when Monthly().IsMatch(words) => AgeUnit.Months,
            _ when Quarterly().IsMatch(words) => AgeUnit.Quarters,
            _ when HalfYearly().IsMatch(words) => AgeUnit.Halves,
            _ when Yearly().IsMatch(words) => AgeUnit.Years,
            _ => null,
        };

    [GeneratedRegex(
        @"\b(orig\w*|accident\w*|acc ?(yr|year)?|ay|aq|uw\w*|u w|uy|yoa|py|dol|underwriting\w*|occurrence\w*|cohort\w*"
            + @"|vintage|survenance|souscription|ocurrencia|suscripcion|ocorrencia|subscricao|accadimento|avvenimento"
            + @"|generazione|anfall\w*|zeichnungs\w*|ongeval\w*|oorsprong\w*|teken(ings)?jaar"
            + @"|(schaden?|ereignis)(jahr|jaar|datum|tag|quartal|kwartaal|monat|maand)"
            + $"|(policy|loss|report|treaty|fiscal|incurral|injury|incident|event) ?({Periods})|incurred ?date"
            + $"|({Periods}){Of}(loss|account|injury|incident|sinistre|siniestro|sinistro|evento)"
            + @"|period ?start)\b"
    )]
    public static partial Regex Origin();

    [GeneratedRegex(
        $@"\b((underwriting|uw|u w|policy|inception) ?({Periods})s?|policy (inception|effective|start) date"
            + $"|({Periods})s?{Of}(account|underwriting|inception|souscription|suscripcion|subscricao|sottoscrizione)"
            + @"|zeichnungs(jahr|quartal|monat)\w*|teken(ings)?jaar)\b"
    )]
    public static partial Regex UnderwritingPeriod();

    /// <summary>These say so only of the origins themselves: in a title, PY is the prior year.</summary>
    [GeneratedRegex(@"^(underwriting|souscription|suscripcion|subscricao|uw[yq]?|u w|uy|py|yoa)(\b|\d)")]
    public static partial Regex UnderwritingInShort();

    [GeneratedRegex(
        @"\b(accident\w*|acc|a[yq]\d*|dol|occurrence\w*|survenance|ocurrencia|ocorrencia|accadimento|anfall\w*"
            + $@"|ongeval\w*|schaden?(jahr|jaar|datum)|(loss|report) ?({Periods})|({Periods}){Of}loss)\b"
    )]
    public static partial Regex Accident();

    /// <summary>A listing may date a claim in several ways, of which the loss comes first.</summary>
    [GeneratedRegex(@"\b(policy|report|treaty|fiscal|underwriting|uw|souscription|suscripcion|subscricao)")]
    public static partial Regex SecondaryOrigin();

    [GeneratedRegex(
        @"^(year|yr|period|quarter|month|jahr|annee|exercice|ano|ejercicio|anno|esercizio|jaar|periodo|periode|fy"
            + @"|row labels)$"
    )]
    public static partial Regex BarePeriod();

    [GeneratedRegex(
        @"\b(dev(?!eng|ise)\w*|desarrollo|desenvolvimento|sviluppo|ontwikkel\w*|afwikkel\w*|abwicklung\w*|entwicklung\w*|dy"
            + @"|valu(ation\w*|ed)|val|eval\w*|as ?(at|of)\w*|calend\w*|kalender\w*|cal|cy|ages?|lag|delay|delai"
            + @"|retraso|atraso|defasagem|ritardo|antidurata|vertraging|edad|idade|maturity|duration|months|stichtag"
            + @"|bilan\w*|snapshot\w*|inventaire|valoracion|valuacion|avaliacao|valutazione|waardering\w*|peildatum"
            + @"|(zahl(ungs)?|buchungs|betaal|betalings|boek(ings)?|geschafts)(jahr|jaar|datum)"
            + $"|(payment|pay|paid|transaction|trans|txn|reporting|accounting|posting|booking|financial) ?({Periods})"
            + $"|({Periods}){Of}(payment|paid|transaction|paiement|reglement|comptable|pago|pagamento|contable))\\b"
    )]
    public static partial Regex Development();

    [GeneratedRegex(@"\b(end|to|ende)$")]
    public static partial Regex End();

    [GeneratedRegex($@"\b({SegmentWords}|grcode|grname|naic|code|id|key|name|single)\b")]
    public static partial Regex Key();

    /// <summary>What divides a book, as against what describes one claim.</summary>
    [GeneratedRegex($@"\b({SegmentWords}|currency|ccy|devise|wahrung|moneda|moeda|valuta)\b")]
    public static partial Regex Segment();

    [GeneratedRegex(
        @"^(claim|clm|sinistre|schaden?|siniestro|sinistro|dossier)s? ?(id|identifier|no|nr|num|number|nummer|ref"
            + @"|reference|key|code)$|^claim$|^(id|no|n|nr|num|numero|ref|codigo) ?(of|de|du|del|do|di)? ?"
            + @"(claim|sinistre|siniestro|sinistro|dossier)$"
    )]
    public static partial Regex Claim();

    [GeneratedRegex(@"\b(notes?|comments?|remarks?|unnamed|index|row|bemerkung\w*|commentaires?|opmerking\w*)\b")]
    public static partial Regex Note();

    [GeneratedRegex(
        @"\b(totals?|subtotal|sums?|summe|gesamt\w*|totaal|totale|somme|suma|soma|all|averages?|avg|mean|median"
            + @"|weighted|moyenne|promedio|media|selected|latest|diagonal|ultimate|check|source|notes?|prior|earlier"
            + @"|before|older)\b"
    )]
    public static partial Regex Summary();

    [GeneratedRegex(
        @"\b(factors?|ratios?|ldfs?|cdfs?|ata|link|age to age|\w*faktor\w*|facteurs?|coefficients?|factores|fatores"
            + @"|fattori|factoren)\b"
    )]
    public static partial Regex Factors();

    /// <summary>The title of a table that was worked out from the data.</summary>
    [GeneratedRegex(
        @"\b(scratch\w*|workings?|calc\w*|checks?|te?mp|backup|old|copy|project\w*|completed|fitted|forecast"
            + @"|expected|residuals?|chain ?ladder|berechnung\w*|nebenrechnung|brouillon|berekening\w*)\b"
    )]
    public static partial Regex Workings();

    [GeneratedRegex(@"increment|inkrement|\bincr\b|\b(changes?|movements?|mvt|delta|variation|variacion|mutatie)\b")]
    public static partial Regex Change();

    [GeneratedRegex(@"\b(age|dev\w*|lag|maturity)\b.{0,12}\bmonths?\b|\bmonths (of|since|from)\b|^months$")]
    public static partial Regex AgesInMonths();

    private const string SegmentWords =
        "line|lob|class|segment\\w*|insurer|company|carrier|entity|group|state|region|country|territory|product"
        + "|portfolio|coverage|peril|program(me)?|sparte|branche|garantie|ramo|linea|linha|cartera|carteira";

    [GeneratedRegex(@"month|monat|maand|\b(mths?|mos?|mois|mes|meses|mesi|mese)\b")]
    private static partial Regex Monthly();

    [GeneratedRegex(@"quart|kwarta|\b(qtrs?|q|trimestr\w*)\b")]
    private static partial Regex Quarterly();

    [GeneratedRegex(@"half|semest|halbjahr")]
    private static partial Regex HalfYearly();

    [GeneratedRegex(@"year|jahr|jaar|\b(yrs?|dy|annees?|anos?|anno|anni)\b")]
    private static partial Regex Yearly();

    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})")]
    private static partial Regex Breaks();
}
