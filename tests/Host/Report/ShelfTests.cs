using CoVaR.Gpu.Workflows.Report;

namespace CoVaR.Gpu.Host.Tests.Report;

public sealed class ShelfTests
{
    [Fact]
    public void A_shelf_keeps_the_same_leading_slices_in_whatever_order_their_blocks_arrive()
    {
        var random = new Random(3);
        var blocks = Enumerable.Range(0, 120).Select(index => (Rank: index / 3, Bytes: new byte[random.Next(10, 3000)])).ToArray();
        int[] Kept()
        {
            var shelf = new Shelf(Excerpts.Measures, room: 60_000);
            foreach (var (rank, bytes) in blocks)
            {
                var (key, place) = (new SliceKey("base", "INDEX", $"FIRM{rank}"), new Place(rank, 0, 0, 0));
                if (shelf.Admits(key, place, wanted: true))
                {
                    shelf.Add(key, place, bytes);
                }

                Assert.InRange(shelf.Size, 0, 60_000);
            }

            Assert.All(shelf.Slices, slice => Assert.Equal(3, slice.Blocks.Count));
            Assert.Equal(40 - shelf.Slices.Count(), shelf.LeftOut.Count);
            return [.. shelf.Slices.Select(slice => int.Parse(slice.Key.Institution.AsSpan(4), provider: null))];
        }

        var inOrder = Kept();
        Assert.InRange(inOrder.Length, 5, 15);
        Assert.Equal(Enumerable.Range(0, inOrder.Length), inOrder);
        for (var shuffle = 0; shuffle < 50; shuffle++)
        {
            random.Shuffle(blocks);
            Assert.Equal(inOrder, Kept());
        }
    }
}
