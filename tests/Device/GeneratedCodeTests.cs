using System.Reflection;
using CoVaR.Gpu.Backends.Device;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace CoVaR.Gpu.Tests.Device;

public class GeneratedCodeTests
{
    /// <summary>Every kernel, found by reflection so that a new one is checked without being listed.</summary>
    internal static MethodInfo[] Entries { get; } =
    [.. new[] { typeof(DeviceKernels), typeof(SummaryKernels) }.SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))];

    public static TheoryData<string> Kernels => [.. Entries.Select(entry => entry.Name)];

    /// <summary>Each architecture, with the first instruction set that knows it.</summary>
    private static (int Major, int Minor, CudaInstructionSet Instructions)[] Architectures =>
        [
            (7, 0, new(6, 0)),
            (7, 5, new(6, 3)),
            (8, 0, new(7, 0)),
            (8, 6, new(7, 1)),
            (8, 9, new(7, 8)),
            (9, 0, new(7, 8)),
            (10, 0, new(8, 5)),
            (12, 0, new(8, 5)),
        ];

    [SkippableTheory]
    [MemberData(nameof(Kernels))]
    public void The_untouched_OpenCL_source_passes_clang(string kernel)
    {
        var clang = Needs.Program("clang-15");
        using var context = DeviceSession.NewContext();
        using var backend = new CLBackend(
            context,
            new CLCapabilityContext(float16: false, float64: true, genericAddressSpace: true, int64_Atomics: false, subGroups: false),
            CLDeviceVendor.Other,
            CLCVersion.CL20
        );
        using var folder = new ScratchFolder();
        var source = folder.Write("kernel.cl", ((CLCompiledKernel)backend.Compile(Describe(kernel), KernelSpecialization.Empty)).Source);
        ChildProcess.Run(clang, ["-x", "cl", "-cl-std=CL2.0", "-target", "spir64", "-fsyntax-only", source]).Succeeded();
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void PTX_is_generated_from_sm_70_to_sm_120_with_no_call_local_memory_or_approximate_instruction(string kernel) =>
        Assert.All(Ptx(kernel), ptx =>
        {
            Assert.Contains($".entry Kernel_{kernel}", ptx.Source, StringComparison.Ordinal);
            Assert.DoesNotMatch(@"\.local|\.approx|\bcall\b|copysign", ptx.Source);
        });

    /// <summary>No package that CI can install has ptxas, so this test alone may skip there.</summary>
    [SkippableFact]
    public void NVIDIAs_assembler_accepts_the_PTX_for_every_architecture_that_it_knows()
    {
        var ptxas = Needs.FindProgram("ptxas");
        Skip.If(ptxas is null, "Needs ptxas on PATH.");
        var known = ChildProcess.Run(ptxas!, ["--help"]).Output;
        using var folder = new ScratchFolder();
        var assembled = Entries
            .SelectMany(entry => Ptx(entry.Name))
            .Where(ptx => known.Contains($"'{ptx.Target}'", StringComparison.Ordinal))
            .Select(ptx =>
                ChildProcess.Run(ptxas!, ["--gpu-name", ptx.Target, "-o", folder["kernel.cubin"], folder.Write("kernel.ptx", ptx.Source)]).Succeeded()
            );
        Assert.NotEmpty(assembled.ToList());
    }

    private static EntryPointDescription Describe(string kernel) =>
        EntryPointDescription.FromImplicitlyGroupedKernel(Entries.Single(entry => entry.Name == kernel));

    private static List<(string Target, string Source)> Ptx(string kernel)
    {
        using var context = DeviceSession.NewContext();
        return
        [
            .. Architectures.Select(card =>
            {
                using var backend = new PTXBackend(context, new CudaArchitecture(card.Major, card.Minor), card.Instructions, null!);
                return (
                    $"sm_{card.Major}{card.Minor}",
                    ((PTXCompiledKernel)backend.Compile(Describe(kernel), KernelSpecialization.Empty)).PTXAssembly
                );
            }),
        ];
    }
}
