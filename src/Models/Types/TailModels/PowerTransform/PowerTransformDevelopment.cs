using System.Numerics.Tensors;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;
using MathNet.Numerics;

namespace Bondy.Models.Types.TailModels.PowerTransform;

/// <summary>The curve gives each year's mean increment, and σ is that increment's coefficient of variation.</summary>
internal sealed class PowerTransformDevelopment : Development
{
    private readonly Training _training;
    private readonly double _lambda;
    private readonly double[] _intercepts;
    private readonly double[] _slopes;
    private readonly double[] _variances;

    public PowerTransformDevelopment(Training training, Posterior draws)
        : base(draws.Count)
    {
        _training = training;
        _lambda = training.Options<PowerTransformOptions>().Lambda;
        _intercepts = draws[PowerTransformModel.Intercept];
        _slopes = Array.ConvertAll(draws[PowerTransformModel.SlopeOffset], offset => _lambda - 1 - offset);
        _variances = Array.ConvertAll(draws[PowerTransformModel.LogVariance], Math.Exp);
    }

    public override void LogFactors(Stretch stretch, int first, Span<double> result) =>
        LogFactors(Ages(stretch), first, result);

    /// <summary>Years are independent, and so are the parts of a year.</summary>
    public override void Variances(
        Stretch stretch,
        double premium,
        ReadOnlySpan<double> previous,
        int first,
        Span<double> result
    )
    {
        var ages = Ages(stretch);
        var length = AnnualTerms.Length(ages);
        var years = (int)length;
        var part = length - years;
        var excess = new double[result.Length];
        result.Clear();
        for (var year = 1; year <= years; year++)
        {
            Excess(ages.From + year, first, excess);
            TensorPrimitives.MultiplyAdd<double>(excess, excess, result, result);
        }

        if (part > 0)
        {
            LogFactors(new AgeRange(ages.From + years, ages.From + length), first, excess);
            for (var i = 0; i < result.Length; i++)
            {
                result[i] += Math.Pow(SpecialFunctions.Expm1(excess[i]), 2) / part;
            }
        }

        for (var i = 0; i < result.Length; i++)
        {
            result[i] *= _variances[first + i] * previous[i] * previous[i];
        }
    }

    private void LogFactors(AgeRange ages, int first, Span<double> result)
    {
        var term = new double[result.Length];
        result.Clear();
        foreach (var (age, weight) in AnnualTerms.Of(ages))
        {
            Excess(age, first, term);
            TensorPrimitives.Add(term, 1, term);
            TensorPrimitives.Log<double>(term, term);
            TensorPrimitives.MultiplyAdd(term, weight, result, result);
        }
    }

    /// <summary>The annual factor into an age, less 1.</summary>
    private void Excess(double age, int first, Span<double> result)
    {
        var x = PowerTransformModel.Transform(age, _lambda);
        TensorPrimitives.MultiplyAdd(
            _slopes.AsSpan(first, result.Length),
            x,
            _intercepts.AsSpan(first, result.Length),
            result
        );
        Elementary.Exp(result);
    }

    private AgeRange Ages(Stretch stretch) => new(_training.Age(stretch.FromLag), _training.Age(stretch.ToLag));
}
