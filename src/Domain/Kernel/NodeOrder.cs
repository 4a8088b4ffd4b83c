namespace ModCsa.Kernel;

/// <summary>Random visiting orders that stay friendly to the cache.</summary>
internal static class NodeOrder
{
    private const int Block = 512;

    /// <summary>Fills <paramref name="order"/> with its own indices: blocks of consecutive nodes in a random stride, each block shuffled.</summary>
    public static void Shuffle(Span<int> order, RandomStream random)
    {
        var blocks = (order.Length + Block - 1) / Block;
        var stride = 1 + random.Below(blocks);
        while (blocks > 1 && CommonDivisor(stride, blocks) > 1)
        {
            stride++;
        }

        for (int block = random.Below(blocks), filled = 0; filled < order.Length; block = (block + stride) % blocks)
        {
            var part = order.Slice(filled, Math.Min(Block, order.Length - block * Block));
            for (var index = 0; index < part.Length; index++)
            {
                var other = random.Below(index + 1);
                part[index] = part[other];
                part[other] = block * Block + index;
            }

            filled += part.Length;
        }
    }

    private static int CommonDivisor(int first, int second) => second == 0 ? first : CommonDivisor(second, first % second);
}
