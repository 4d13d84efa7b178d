namespace Bondy.Reserving.Compute;

internal static class TriangleSize
{
    // A cell's dates, names and objects, counted in numbers.
    private const int CellOverhead = 25;

    /// <summary>How many numbers the triangle comes to in memory.</summary>
    public static long Of(Triangle triangle) => (CellOverhead * triangle.Cells.LongCount()) + DrawsOf(triangle);

    public static long DrawsOf(Triangle triangle) =>
        triangle.Cells.Sum(cell =>
        {
            long size = 0;
            for (var i = 0; i < cell.Values.Count; i++)
            {
                size += cell.Values[i].Value.Draws.Length;
            }

            return size;
        });
}
