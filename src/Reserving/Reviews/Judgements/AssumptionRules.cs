using System.Globalization;
using Bondy.Models.Options;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Methods;
using MathNet.Numerics.LinearAlgebra;
using static Bondy.Triangles.InputException;

namespace Bondy.Reserving.Reviews.Judgements;

/// <summary>Refuses assumptions that are out of range, or that name what the data does not have.</summary>
internal static class AssumptionRules
{
    private const int MostListed = 150;
    private const int LongestText = 10_000;
    private const int MostTypedDigits = 24;
    private const double Rounding = 1e-6;

    private static IEnumerable<string> MethodNames => ReviewMethods.All.Select(method => method.Name);

    public static void Check(Assumptions assumptions, IReadOnlyList<SegmentSource> sources, bool hasPrevious)
    {
        CheckShared(assumptions, "", hasPrevious);
        CheckText(assumptions.Units, "units");
        CheckCorrelation(assumptions.Correlation, sources.Count);
        var currencies = sources.Select(source => source.Currency).OfType<string>().Distinct().ToList();
        foreach (var (currency, rate) in assumptions.ExchangeRates ?? new Dictionary<string, double>())
        {
            Require(currencies.Contains(currency), "exchange_rates", currency, "currencies", currencies);
            if (rate is not (> 0 and < 1e12))
            {
                throw Option("exchange_rates", $"has {rate} for {Quote(currency)}, but a rate must be above 0.");
            }
        }

        foreach (var (name, own) in assumptions.Segments ?? new Dictionary<string, SegmentAssumptions>())
        {
            var source = sources.FirstOrDefault(source => source.Name == name);
            Require(source is not null, "segments", name, "segments", sources.Select(source => source.Name));
            var path = $"segments.{Quote(name)[1..^1]}.";
            CheckShared(own, path, hasPrevious);
            CheckModel(own.ModelConfig, path);
            CheckMethod(own.Method, path + "method");
            Ranges(own.Expected, own.Expected?.Comment, path + "expected.");
            if (source?.Segment is { } segment)
            {
                CheckFactors(own.Paid, segment.Paid, path + "paid");
                CheckFactors(own.Reported, segment.Reported, path + "reported");
                CheckOrigins(own, segment, path + "origins");
            }
        }
    }

    private static void Require(bool exists, string field, string given, string kind, IEnumerable<string> known)
    {
        if (!exists)
        {
            var listed = string.Join(", ", known.Take(MostListed).Select(name => Quote(name)).DefaultIfEmpty("none"));
            throw Option(field, $"names {Quote(given)}, but the {kind} are {listed}.");
        }
    }

    private static void Ranges(object? options, string? comment, string path)
    {
        CheckText(comment, path + "comment");
        try
        {
            OptionRules.Check(options ?? new object());
        }
        catch (InputException fault)
        {
            throw new InputException(fault.Code, path + fault.Message, path + fault.Field);
        }
    }

    private static void CheckText(string? text, string field)
    {
        if (text?.Length > LongestText)
        {
            throw Option(field, $"has {text.Length:N0} characters, and the most is {LongestText:N0}. Shorten it.");
        }
    }

    private static void CheckShared(SharedAssumptions assumptions, string path, bool hasPrevious)
    {
        Ranges(assumptions, assumptions.Comment, path);
        if (assumptions.Hold is Hold.Pattern or Hold.Ultimates && !hasPrevious)
        {
            throw Option(path + "hold", "needs a previous review to hold. Name one, or set hold to none.");
        }

        if (assumptions.LineOfBusiness is { } line)
        {
            IndustryPriors.LineNamed(line);
        }

        if (
            assumptions.DiscountRate?.Numbers is { } rates
            && (rates.Count == 0 || rates.Any(rate => rate is not (> -0.5 and < 1)))
        )
        {
            throw Option(
                path + "discount_rate",
                "must be one or more rates above -0.5 and below 1, such as 0.03 for 3%."
            );
        }
    }

    private static void CheckMethod(MethodName? method, string field)
    {
        if (method is not null)
        {
            Require(ReviewMethods.Named(method) is not null, field, method.Text, "methods", MethodNames);
        }
    }

    private static void CheckModel(ModelConfig? config, string path)
    {
        if (config is not (null or { LossDefinition: null, SupportingLoss: null, Slice: null, Exclude: null or [] }))
        {
            throw Option(
                path + "model_config",
                "cannot set loss_definition, supporting_loss, slice or exclude. Select a method instead, "
                    + "and exclude link ratios under paid or reported."
            );
        }
    }

    private static void CheckCorrelation(SegmentCorrelation? correlation, int count)
    {
        if (correlation?.Matrix is { } rows && (rows.Count != count || rows.Any(row => row.Count != count)))
        {
            throw Option("correlation", $"must have {count} rows of {count} numbers, one for each segment.");
        }

        if (correlation is not { Matrix: not null })
        {
            var least = count > 2 ? -1.0 / (count - 1) : -1;
            if (correlation?.Common < least || correlation?.Common > 1)
            {
                throw Option("correlation", $"is {correlation.Common}, but must be from {least:0.###} to 1.");
            }

            return;
        }

        var matrix = Matrix<double>.Build.Dense(count, count, correlation.Between);
        var isValid =
            matrix.IsSymmetric()
            && matrix.Diagonal().All(own => own == 1)
            && matrix.ForAll(pair => Math.Abs(pair) <= 1)
            && matrix.Evd(Symmetricity.Symmetric).EigenValues.All(value => value.Real > -Rounding);
        if (!isValid)
        {
            throw Option("correlation", "must be symmetric and positive semi-definite, with 1 on its diagonal.");
        }
    }

    private static void CheckFactors(FactorJudgements? judgements, LossHistory? history, string path)
    {
        if (judgements is null or { Exclude: null or [], Factors: null or [], Average: null, Tail: null })
        {
            return;
        }

        if (history is null)
        {
            throw Option(path, "has judgements, but the segment has no such losses. Leave them out.");
        }

        Ranges(judgements.Average, judgements.Average?.Comment, path + ".average.");
        Ranges(judgements.Tail, judgements.Tail?.Comment, path + ".tail.");
        CheckTyped(judgements, history, path);
        foreach (var ratio in judgements.Exclude ?? [])
        {
            CheckText(ratio.Comment, path + ".exclude.comment");
            var origins = history.Steps[LinkAt(ratio.Age, ".exclude")].Select(step => step.Origin.Period.ToString());
            Require(
                history.StepOf(ratio) is not null,
                path + ".exclude",
                ratio.Origin,
                $"origins with a ratio from age {ratio.Age}",
                origins
            );
        }

        var judged = new HashSet<int>();
        foreach (var factor in judgements.Factors ?? [])
        {
            Ranges(factor, factor.Comment, path + ".factors.");
            Ranges(factor.Average, factor.Average?.Comment, path + ".factors.average.");
            if (!judged.Add(LinkAt(factor.Age, ".factors")) || factor is { Average: not null, Factor: not null })
            {
                throw Option(path + ".factors", $"has more than one average or factor for age {factor.Age}. Keep one.");
            }
        }

        int LinkAt(double age, string field)
        {
            var link = history.LinkAt(age);
            var ages = history.Links.Select(one =>
                history.Age(one.From).ToString("0.##", CultureInfo.InvariantCulture)
            );
            Require(
                link >= 0,
                path + field,
                age.ToString(CultureInfo.InvariantCulture),
                "ages at which links start",
                ages
            );
            return link;
        }
    }

    private static void CheckTyped(FactorJudgements judgements, LossHistory history, string path)
    {
        var typed = (judgements.Factors ?? [])
            .Select(link => link.Factor)
            .Append(judgements.Tail?.Factor)
            .OfType<double>();
        if (typed.Sum(factor => Math.Abs(Math.Log10(factor))) > MostTypedDigits)
        {
            throw Option(
                path,
                $"has the typed factors {string.Join(", ", typed)}, which are too far from 1 to multiply out. "
                    + "A factor of 1.05 adds 5%."
            );
        }

        var last = history.Age(history.LastLag);
        if (judgements.Tail?.Age is { } age && !(age > 0 && age < last + LossHistory.SameAge))
        {
            throw Option(path + ".tail.age", $"is {age}, but must be above 0 and at most the last age, {last:0.##}.");
        }
    }

    private static void CheckOrigins(SegmentAssumptions assumptions, Segment segment, string path)
    {
        var names = segment.Origins.Select(origin => origin.Name).ToList();
        foreach (var (name, own) in assumptions.Origins ?? new Dictionary<string, OriginJudgement>())
        {
            Require(names.Contains(name), path, name, "origins", names);
            Ranges(own, own.Comment, $"{path}.{name}.");
            CheckMethod(own.Method, $"{path}.{name}.method");
            if (new object?[] { own.Method, own.Weights, own.Ultimate }.Count(choice => choice is not null) > 1)
            {
                throw Option($"{path}.{name}", "has more than one of method, weights and ultimate. Keep one.");
            }

            if (own.Weights is not { } weights)
            {
                continue;
            }

            var field = $"{path}.{name}.weights";
            foreach (var method in weights.Keys)
            {
                Require(ReviewMethods.Named(method) is not null, field, method, "methods", MethodNames);
            }

            if (weights.Values.Any(weight => weight < 0) || Math.Abs(weights.Values.Sum() - 1) > Rounding)
            {
                throw Option(
                    field,
                    $"add up to {weights.Values.Sum():0.######}, but must be 0 or more and add up to 1."
                );
            }
        }
    }
}
