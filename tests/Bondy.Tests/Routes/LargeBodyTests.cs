using System.IO.Compression;
using System.Text;

namespace Bondy.Tests.Routes;

public sealed class LargeBodyTests
{
    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task Bodies_near_the_limit_of_a_1_GB_heap_are_answered_or_refused_again_and_again()
    {
        using var store = new TestStore();
        using var service = new ServiceProcess(store.Arguments, start =>
            start.Environment["DOTNET_GCHeapHardLimit"] = "0x40000000"
        );
        using var api = await service.ConnectAsync();
        var ones = $"[{string.Join(',', Enumerable.Repeat('1', 290_000))}]";
        var draws = Book(1, _ => ones);
        var slices = Book(3500, lag => $"{1000 - (500 / (lag + 1))}");

        foreach (var book in new[] { draws, draws, slices, slices })
        {
            byte[] body = [.. """{"triangle_name": "t", "overwrite": true, "triangle_data":"""u8, .. book, .. "}"u8];
            (await api.PostAsync("triangle", body)).Ok();
        }

        using var form = new MultipartFormDataContent { { new ByteArrayContent(draws), "file", "draws.json" } };
        (await api.PostAsync("triangle/import?name=draws", form)).Ok();
        (await api.PostAsync("square", slices)).Refuses(400, "Bondy__Limits__Draws");
        var squared = await api.PostAsync("square?model_type=TraditionalChainLadder&cell_values=none", slices);
        Assert.Equal(3500, squared.Ok().At("fits").AsArray().Count);
        (await api.PostAsync("review", slices)).Refuses(400, "Bondy__Limits__Draws");
        var quantiles = $$"""{"quantiles": [{{string.Join(',', Enumerable.Repeat('1', 2_000_000))}}]}""";
        (await api.PostAsync("square", quantiles)).Refuses(400, "Bondy__Limits__OptionBytes");
        (await api.PostAsync("tail-model", quantiles)).Refuses(400, "Bondy__Limits__OptionBytes");
        using var options = new MultipartFormDataContent { { new StringContent(quantiles), "options" } };
        (await api.PostAsync("review", options)).Refuses(400, "Bondy__Limits__OptionBytes");
        await api.UploadAsync();
    }

    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task Millions_of_tiny_slices_or_cells_are_refused_before_they_fill_a_1_GB_heap()
    {
        using var store = new TestStore();
        using var service = new ServiceProcess(store.Arguments, start =>
            start.Environment["DOTNET_GCHeapHardLimit"] = "0x40000000"
        );
        using var api = await service.ConnectAsync();
        var slice = """{"cells":[]},"""u8.ToArray();
        byte[] cell = [Trib.CumulativeCell, 228, 7, 1, 1, 228, 7, 12, 31, 228, 7, 12, 31, Trib.End];
        using var head = new MemoryStream();
        Trib.Write(head, new Triangle(new Slice(Metadata.None, [])));

        // Each is broken at its end, which a reader that stops at the limit never finds.
        (string Route, byte[] Body)[] requests =
        [
            ("triangle/import?name=t", Gzipped(Repeated("""{"slices":["""u8, slice, 5_000_000, []))),
            ("triangle/import?name=t", Gzipped(Repeated(head.ToArray(), cell, 4_500_000, [Trib.CumulativeCell]))),
            ("square", Repeated("""{"triangle_data":{"slices":["""u8, slice, 2_500_000, "{}]}}"u8)),
        ];
        foreach (var (route, body) in requests)
        {
            (await api.PostAsync(route, body)).Refuses(400, "too_large", "Bondy__Limits__Cells");
        }

        await api.UploadAsync();
    }

    [Fact]
    public void Lists_of_draws_of_any_length_are_read_whole()
    {
        int[] lengths = [3, 1_000_001, 5, 2];
        var lists = lengths.Select(length => Enumerable.Range(length, length).Select(draw => (double)draw)).ToList();
        var values = string.Join(',', lists.Select((list, at) => $"\"f{at}\":[{string.Join(',', list)}]"));
        var dates = """ "period_start":"2020-01-01","period_end":"2020-12-31","evaluation_date":"2020-12-31" """;

        var read = BermudaJson.Read(Encoding.UTF8.GetBytes($$"""{"cells":[{ {{dates}},"values":{ {{values}} } }]}"""));

        Assert.All(lists, (list, at) =>
            Assert.True(list.SequenceEqual(read.Cells.Single().Values[$"f{at}"].Draws.ToArray()))
        );
    }

    private static byte[] Repeated(ReadOnlySpan<byte> head, byte[] item, int count, ReadOnlySpan<byte> tail)
    {
        using var bytes = new MemoryStream();
        bytes.Write(head);
        for (var i = 0; i < count; i++)
        {
            bytes.Write(item);
        }

        bytes.Write(tail);
        return bytes.ToArray();
    }

    private static byte[] Gzipped(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            zip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>Bermuda JSON, with 55 cells a slice.</summary>
    private static byte[] Book(int slices, Func<int, string> paidAtLag)
    {
        var cells = string.Join(
            ',',
            from origin in Enumerable.Range(2010, 10)
            from lag in Enumerable.Range(0, 2020 - origin)
            select $$"""{"period_start":"{{origin}}-01-01","period_end":"{{origin}}-12-31","""
                + $$$"""
                "evaluation_date":"{{{origin + lag}}}-12-31","values":{"paid_loss":{{{paidAtLag(lag)}}}}}
                """
        );
        var all = Enumerable.Range(0, slices).Select(slice => $$"""{"details":{"n":{{slice}}},"cells":[{{cells}}]}""");
        return Encoding.UTF8.GetBytes($$"""{"slices":[{{string.Join(',', all)}}]}""");
    }
}
