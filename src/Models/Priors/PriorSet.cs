using System.Collections.ObjectModel;

namespace Bondy.Models.Priors;

/// <param name="Correlation">With the next parameter.</param>
internal readonly record struct NormalPrior(double Location, double Scale, double Correlation = 0);

/// <summary>A model's prior keys with their values, after overrides.</summary>
internal sealed class PriorSet(IReadOnlyDictionary<string, PriorValue> values)
{
    public IReadOnlyDictionary<string, PriorValue> Values { get; } = values;

    /// <summary>For <see cref="CheckOverrides"/>: the keys whose range does not follow from their names.</summary>
    public IReadOnlyDictionary<string, Bounds> OwnBounds { get; init; } = ReadOnlyDictionary<string, Bounds>.Empty;

    /// <summary>Zero for a key that the set lacks: terms are added switched off, so stored fits keep theirs.</summary>
    public double this[string key] => Values.TryGetValue(key, out var value) ? value.Numbers[0] : 0;

    public static PriorSet Of(params IEnumerable<(string Key, double Value)> defaults) =>
        new(
            new OrderedDictionary<string, PriorValue>(
                defaults.Select(item => KeyValuePair.Create(item.Key, (PriorValue)item.Value))
            )
        );

    public static IEnumerable<(string Key, double Value)> Normal(string name, double location, double scale) =>
        [(name + "__loc", location), (name + "__scale", scale)];

    public NormalPrior Normal(string name) =>
        new(this[name + "__loc"], this[name + "__scale"], this[name + "__correlation"]);

    /// <summary>A prior for each factor, from keys that hold one number or a list.</summary>
    public NormalPrior[] NormalList(string name, int factors) =>
        [
            .. List(name + "__loc", factors)
                .Zip(List(name + "__scale", factors), (loc, scale) => new NormalPrior(loc, scale)),
        ];

    /// <summary>Call on the defaults: a scale may be zero, switching its term off, only where its default is.</summary>
    public void CheckOverrides(
        IReadOnlyDictionary<string, PriorValue>? overrides,
        params IReadOnlyList<string> listKeys
    )
    {
        foreach (var (key, value) in overrides ?? new Dictionary<string, PriorValue>())
        {
            if (!Values.ContainsKey(key))
            {
                throw new InputException(
                    "unknown_option",
                    $"priors has the unknown key {InputException.Quote(key)}. "
                        + $"This model takes {string.Join(", ", Values.Keys)}.",
                    "priors"
                );
            }

            if (value.Numbers.Count == 0 || (value.Numbers.Count > 1 && !listKeys.Contains(key)))
            {
                throw InputException.Option($"priors.{key}", "must be a single number.");
            }

            foreach (var number in value.Numbers)
            {
                CheckRange(key, number);
            }
        }
    }

    public PriorSet With(IEnumerable<KeyValuePair<string, PriorValue>>? overrides)
    {
        var merged = new OrderedDictionary<string, PriorValue>(Values);
        foreach (var (key, value) in overrides ?? [])
        {
            merged[key] = value;
        }

        return new PriorSet(merged) { OwnBounds = OwnBounds };
    }

    private Bounds BoundsOf(string key) =>
        key switch
        {
            _ when OwnBounds.TryGetValue(key, out var own) => own,
            SharedKeys.PremiumWeight => new(0, 1),
            _ when key.EndsWith("__correlation", StringComparison.Ordinal) => Bounds.Correlation,
            _ when key.EndsWith("scale", StringComparison.Ordinal) => Bounds.Scale,
            _ => Bounds.Any,
        };

    private IEnumerable<double> List(string key, int factors)
    {
        var numbers = Values[key].Numbers;
        if (numbers.Count != 1 && numbers.Count != factors)
        {
            throw InputException.Option(
                $"priors.{key}",
                $"has {numbers.Count} numbers, and the triangle has {factors} factors. "
                    + "Give one number, or one for each."
            );
        }

        return numbers is [var only] ? Enumerable.Repeat(only, factors) : numbers;
    }

    private void CheckRange(string key, double number)
    {
        var (least, most) = BoundsOf(key);
        var mayBeOff = this[key] == 0 && least > 0;
        var isAllowed = (number >= least && number <= most) || (mayBeOff && number == 0);
        if (!isAllowed)
        {
            var orOff = mayBeOff ? ", or 0 for off" : "";
            throw InputException.Option(
                $"priors.{key}",
                $"is {number}, but must be from {least:#,0.######} to {most:#,0.######}{orOff}."
            );
        }
    }
}
