using System.Text.Json.Serialization;

namespace Bondy.Triangles;

/// <summary>Something that was left out, assumed or worth a second look, with the cells that it concerns.</summary>
[method: JsonConstructor]
public sealed record Notice(string Code, string Message, IReadOnlyList<CellReference> Cells)
{
    public Notice(string code, string message)
        : this(code, message, []) { }

    /// <summary>Whether it puts the reserve in doubt. Serious notices come before the number.</summary>
    public bool Serious { get; init; } = SeriousNotices.Contains(Code);
}

/// <param name="Slice">The slice's position in the triangle, from 0.</param>
public sealed record CellReference(int Slice, DateOnly PeriodStart, DateOnly EvaluationDate);
