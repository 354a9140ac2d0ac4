using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Kernels.Random;

namespace CoVaR.Gpu.Kernels.Tests;

public class PhiloxTests
{
    /// <summary>The published known answers for Philox4x32-10, from Random123: counter, key, result.</summary>
    public static TheoryData<uint[], uint[], uint[]> KnownAnswers =>
        new()
        {
            { [0, 0, 0, 0], [0, 0], [0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8] },
            { [0xffffffff, 0xffffffff, 0xffffffff, 0xffffffff], [0xffffffff, 0xffffffff], [0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd] },
            { [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344], [0xa4093822, 0x299f31d0], [0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1] },
        };

    [Theory]
    [MemberData(nameof(KnownAnswers))]
    public void Every_lane_type_gives_the_published_answers(uint[] counter, uint[] key, uint[] expected)
    {
        Check<ScalarWord, ScalarLane>(counter, key, expected);
        Check<Word128, Lane128>(counter, key, expected);
        Check<Word256, Lane256>(counter, key, expected);
        Check<Word512, Lane512>(counter, key, expected);
    }

    [Fact]
    public void Uniforms_are_the_words_of_the_counter_moved_to_the_middle_of_their_cells()
    {
        var slots = new LaneSlots<ScalarLane>(8);
        Variates<ScalarLane, LaneCursor<ScalarLane>>.Uniforms(slots.Cursor, 0, 0, 1, slots.Cursor.At(4));
        Assert.Equal(
            new uint[] { 0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8 }.Select(word => (word + 0.5) / 4294967296),
            slots.Slice(4, 4).ToArray()
        );
    }

    private static void Check<TWord, TLane>(uint[] counter, uint[] key, uint[] expected)
        where TWord : unmanaged, IWord<TWord, TLane>
        where TLane : unmanaged, ILane<TLane>
    {
        var words = Array.ConvertAll(counter, word => TWord.FromLane(word));
        Philox<TWord, TLane>.Encrypt(ref words[0], ref words[1], ref words[2], ref words[3], key[0], key[1]);
        Assert.All(words.Zip(expected), pair =>
            Assert.All(LaneSlots<TLane>.Lanes(TWord.ToLane(pair.First)), lane => Assert.Equal(pair.Second, lane))
        );
    }
}
