global using System.Runtime.CompilerServices;
global using static System.Runtime.CompilerServices.MethodImplOptions;
global using CoVaR.Gpu.Kernels.Lanes;
