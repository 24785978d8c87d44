"""Hooke's law, and the forms of it that solids and shells use."""

import numpy as np

from bladefe.arrays import Floats
from bladefe.fem.material import Material


def hooke(material: Material, strain: Floats) -> Floats:
    """σ = λ tr(ε) I + 2 μ ε, for tensors of shape (..., 3, 3)."""
    trace = np.trace(strain, axis1=-2, axis2=-1)[..., None, None]
    return np.asarray(material.lame_modulus * trace * np.eye(3) + 2 * material.shear_modulus * strain)


def strain_of(material: Material, stress: Floats) -> Floats:
    """Its inverse: ε = ((1 + ν) σ − ν tr(σ) I) / E."""
    trace, ratio = np.trace(stress, axis1=-2, axis2=-1)[..., None, None], material.poisson_ratio
    return np.asarray(((1 + ratio) * stress - ratio * trace * np.eye(3)) / material.youngs_modulus)


def elasticity_tensor(material: Material) -> Floats:
    """C in σᵢⱼ = Cᵢⱼₖₗ ∂uₖ/∂xₗ: the stress of each unit gradient. Cᵢⱼₖₗ = Cₖₗᵢⱼ."""
    gradients = np.eye(9).reshape(3, 3, 3, 3)
    return hooke(material, (gradients + gradients.swapaxes(2, 3)) / 2)


def plane_stress(material: Material) -> Floats:
    """From (ε₁₁, ε₂₂, 2 ε₁₂) to (σ₁₁, σ₂₂, σ₁₂) where σ₃₃ = 0: Cᵢⱼₖₗ − Cᵢⱼ₃₃ C₃₃ₖₗ / C₃₃₃₃."""
    tensor = elasticity_tensor(material)
    condensed = tensor - np.multiply.outer(tensor[:, :, 2, 2], tensor[2, 2]) / tensor[2, 2, 2, 2]
    rows, columns = [0, 1, 0], [0, 1, 1]
    return np.asarray(condensed[rows, columns][:, rows, columns])
