namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>Sorts sixteen slots in each lane, in registers, by a network of 60 comparisons in ten layers (Green's size).</summary>
internal static class SortSixteen<TLane, TState>
    where TLane : unmanaged, IOrdered<TLane>
    where TState : struct, ICursor<TState, TLane>
{
    [MethodImpl(AggressiveOptimization)]
    public static void Run(TState values)
    {
        var v0 = values[0];
        var v1 = values[1];
        var v2 = values[2];
        var v3 = values[3];
        var v4 = values[4];
        var v5 = values[5];
        var v6 = values[6];
        var v7 = values[7];
        var v8 = values[8];
        var v9 = values[9];
        var v10 = values[10];
        var v11 = values[11];
        var v12 = values[12];
        var v13 = values[13];
        var v14 = values[14];
        var v15 = values[15];

        TLane.Order(ref v0, ref v13);
        TLane.Order(ref v1, ref v12);
        TLane.Order(ref v2, ref v15);
        TLane.Order(ref v3, ref v14);
        TLane.Order(ref v4, ref v8);
        TLane.Order(ref v5, ref v6);
        TLane.Order(ref v7, ref v11);
        TLane.Order(ref v9, ref v10);

        TLane.Order(ref v0, ref v5);
        TLane.Order(ref v1, ref v7);
        TLane.Order(ref v2, ref v9);
        TLane.Order(ref v3, ref v4);
        TLane.Order(ref v6, ref v13);
        TLane.Order(ref v8, ref v14);
        TLane.Order(ref v10, ref v15);
        TLane.Order(ref v11, ref v12);

        TLane.Order(ref v0, ref v1);
        TLane.Order(ref v2, ref v3);
        TLane.Order(ref v4, ref v5);
        TLane.Order(ref v6, ref v8);
        TLane.Order(ref v7, ref v9);
        TLane.Order(ref v10, ref v11);
        TLane.Order(ref v12, ref v13);
        TLane.Order(ref v14, ref v15);

        TLane.Order(ref v0, ref v2);
        TLane.Order(ref v1, ref v3);
        TLane.Order(ref v4, ref v10);
        TLane.Order(ref v5, ref v11);
        TLane.Order(ref v6, ref v7);
        TLane.Order(ref v8, ref v9);
        TLane.Order(ref v12, ref v14);
        TLane.Order(ref v13, ref v15);

        TLane.Order(ref v1, ref v2);
        TLane.Order(ref v3, ref v12);
        TLane.Order(ref v4, ref v6);
        TLane.Order(ref v5, ref v7);
        TLane.Order(ref v8, ref v10);
        TLane.Order(ref v9, ref v11);
        TLane.Order(ref v13, ref v14);

        TLane.Order(ref v1, ref v4);
        TLane.Order(ref v2, ref v6);
        TLane.Order(ref v5, ref v8);
        TLane.Order(ref v7, ref v10);
        TLane.Order(ref v9, ref v13);
        TLane.Order(ref v11, ref v14);

        TLane.Order(ref v2, ref v4);
        TLane.Order(ref v3, ref v6);
        TLane.Order(ref v9, ref v12);
        TLane.Order(ref v11, ref v13);

        TLane.Order(ref v3, ref v5);
        TLane.Order(ref v6, ref v8);
        TLane.Order(ref v7, ref v9);
        TLane.Order(ref v10, ref v12);

        TLane.Order(ref v3, ref v4);
        TLane.Order(ref v5, ref v6);
        TLane.Order(ref v7, ref v8);
        TLane.Order(ref v9, ref v10);
        TLane.Order(ref v11, ref v12);

        TLane.Order(ref v6, ref v7);
        TLane.Order(ref v8, ref v9);

        values[0] = v0;
        values[1] = v1;
        values[2] = v2;
        values[3] = v3;
        values[4] = v4;
        values[5] = v5;
        values[6] = v6;
        values[7] = v7;
        values[8] = v8;
        values[9] = v9;
        values[10] = v10;
        values[11] = v11;
        values[12] = v12;
        values[13] = v13;
        values[14] = v14;
        values[15] = v15;
    }
}
