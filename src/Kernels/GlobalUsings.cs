global using System.Runtime.CompilerServices;
global using CoVaR.Gpu.Kernels.Lanes;
global using static System.Runtime.CompilerServices.MethodImplOptions;
