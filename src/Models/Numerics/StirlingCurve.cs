using System.Numerics;
using System.Runtime.CompilerServices;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;

namespace Bondy.Models.Numerics;

/// <summary>A sum of Stirling's errors, and its slope in the log shape.</summary>
internal readonly record struct StirlingSum(double Error, double Slope);

/// <summary>
/// The weighted sum of Stirling's error over a group's cells, as a function of the group's log shape. It is smooth, so
/// polynomials through Chebyshev points, made as they are needed, match it to rounding error at a cost that does not
/// grow with the cells.
/// </summary>
internal sealed class StirlingCurve(IReadOnlyList<double> logVolumes, IReadOnlyList<double> weights)
{
    private const int Terms = 11;
    private const int Pieces = 256;
    private const double HalfWidth = 0.25;
    private const double Lowest = -96;

    private static readonly double[] Nodes =
    [
        .. Enumerable.Range(0, Terms).Select(i => Math.Cos(Math.PI * (i + 0.5) / Terms)),
    ];
    private static readonly double[][] ToCoefficients = DenseMatrix
        .Create(Terms, Terms, (row, power) => Math.Pow(Nodes[row], power))
        .Inverse()
        .ToRowArrays();

    private readonly Vector<double>[] _logVolumes = Lanes.Pack(logVolumes);
    private readonly Vector<double>[] _weights = Lanes.Pack(weights);

    // Chains share these without a lock: two that race make the same piece.
    private readonly double[]?[] _pieces = new double[Pieces][];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StirlingSum At(double logShape)
    {
        var place = (logShape - Lowest) / (2 * HalfWidth);
        if (place is not (>= 0 and < Pieces))
        {
            return ByCell(logShape);
        }

        var index = (int)place;
        var coefficients = _pieces[index] ??= Piece(Centre(index));
        var t = (logShape - Centre(index)) / HalfWidth;
        var value = coefficients[Terms - 1];
        var slope = 0.0;
        for (var power = Terms - 2; power >= 0; power--)
        {
            slope = double.MultiplyAddEstimate(slope, t, value);
            value = double.MultiplyAddEstimate(value, t, coefficients[power]);
        }

        return new StirlingSum(value, slope / HalfWidth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Centre(int index) => Lowest + (((2 * index) + 1) * HalfWidth);

    private double[] Piece(double centre)
    {
        // Measured from the middle node, so that the level costs the shape no digits.
        var values = Array.ConvertAll(Nodes, node => ByCell(centre + (node * HalfWidth)).Error);
        var level = values[Terms / 2];
        var coefficients = new double[Terms];
        for (var power = 0; power < Terms; power++)
        {
            for (var node = 0; node < Terms; node++)
            {
                coefficients[power] += ToCoefficients[power][node] * (values[node] - level);
            }
        }

        coefficients[0] += level;
        return coefficients;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private StirlingSum ByCell(double logShape)
    {
        var errors = Vector<double>.Zero;
        var slopes = Vector<double>.Zero;
        for (var i = 0; i < _weights.Length; i++)
        {
            var logShapes = _logVolumes[i] + new Vector<double>(logShape);
            errors += _weights[i] * LaneMath.StirlingError(Elementary.Exp(logShapes), logShapes, out var slope);
            slopes += _weights[i] * slope;
        }

        return new StirlingSum(Vector.Sum(errors), Vector.Sum(slopes));
    }
}
