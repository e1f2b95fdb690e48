//! The machine's GPUs, and the choice among them.

use ash::vk;

use crate::{Error, Result};

/// A physical device, before a device is made on it.
#[derive(Clone, Default)]
pub(super) struct Adapter {
    pub handle: vk::PhysicalDevice,
    pub properties: vk::PhysicalDeviceProperties,
    /// The queue families that can draw. Once one has been chosen, it is the first.
    pub queue_families: Vec<u32>,
}

impl Adapter {
    /// # Safety
    /// `handle` must be one of a live `instance`'s.
    pub unsafe fn describe(instance: &ash::Instance, handle: vk::PhysicalDevice) -> Self {
        // SAFETY: the caller's promise.
        let (properties, families) = unsafe {
            (
                instance.get_physical_device_properties(handle),
                instance.get_physical_device_queue_family_properties(handle),
            )
        };
        let graphics =
            (0..).zip(families).filter(|(_, it)| it.queue_flags.contains(vk::QueueFlags::GRAPHICS));
        Self { handle, properties, queue_families: graphics.map(|(index, _)| index).collect() }
    }

    pub fn name(&self) -> String {
        self.properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn is_software(&self) -> bool {
        self.properties.device_type == vk::PhysicalDeviceType::CPU
    }

    fn is_usable(&self) -> bool {
        self.properties.api_version >= vk::API_VERSION_1_3 && !self.queue_families.is_empty()
    }
}

/// The best of the `adapters` that has a queue family that `can_present`: discrete before integrated
/// before software. With a `wanted` number or part of a name, only those that match are looked at.
pub(super) fn choose(
    adapters: &[Adapter],
    wanted: Option<&str>,
    can_present: impl Fn(&Adapter, u32) -> bool,
) -> Result<Adapter> {
    let names =
        |adapters: &[&Adapter]| Vec::from_iter(adapters.iter().map(|it| it.name())).join(", ");
    if adapters.is_empty() {
        return Err(Error::NoDriver);
    }
    let matches = |&(index, adapter): &(usize, &Adapter)| {
        wanted.is_none_or(|wanted| match wanted.parse::<usize>() {
            // A larger number is a part of a name, such as 4090.
            Ok(number) if number < 10 => number == index,
            _ => adapter.name().to_lowercase().contains(&wanted.to_lowercase()),
        })
    };
    let named = Vec::from_iter(adapters.iter().enumerate().filter(matches).map(|(_, it)| it));
    if named.is_empty() {
        let all = adapters.iter().enumerate().map(|(index, it)| format!("{index} ({})", it.name()));
        let wanted = wanted.unwrap_or_default().to_owned();
        return Err(Error::NoSuchGpu { wanted, found: Vec::from_iter(all).join(", ") });
    }
    let usable = Vec::from_iter(named.iter().copied().filter(|it| it.is_usable()));
    if usable.is_empty() {
        return Err(Error::TooOld(names(&named)));
    }
    let presenting = usable.iter().filter_map(|&adapter| {
        let &family = adapter.queue_families.iter().find(|&&it| can_present(adapter, it))?;
        Some(Adapter { queue_families: vec![family], ..adapter.clone() })
    });
    let best = presenting.min_by_key(|it| match it.properties.device_type {
        vk::PhysicalDeviceType::DISCRETE_GPU => 0,
        vk::PhysicalDeviceType::CPU => 2,
        _ => 1,
    });
    best.ok_or_else(|| Error::CannotPresent(names(&usable)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The choice on a laptop, whose window can be shown only by the GPUs in `presenting`.
    fn check(wanted: Option<&str>, presenting: &str, expected: &str) {
        use vk::PhysicalDeviceType as Type;
        let adapters = [
            (c"llvmpipe", Type::CPU, vk::API_VERSION_1_3),
            (c"Intel Iris", Type::INTEGRATED_GPU, vk::API_VERSION_1_3),
            (c"GeForce 4090", Type::DISCRETE_GPU, vk::API_VERSION_1_3),
            (c"GeForce 680", Type::DISCRETE_GPU, vk::API_VERSION_1_2),
        ];
        let adapters = adapters.map(|(name, device_type, api_version)| {
            let properties =
                vk::PhysicalDeviceProperties { device_type, api_version, ..Default::default() };
            let properties = properties.device_name(name).unwrap();
            Adapter { properties, queue_families: vec![0, 2], ..Adapter::default() }
        });
        let can_present = |it: &Adapter, family| family == 2 && presenting.contains(&it.name());
        match choose(&adapters, wanted, can_present) {
            Ok(it) => assert_eq!((it.name().as_str(), it.queue_families[0]), (expected, 2)),
            Err(error) => assert!(error.to_string().starts_with(expected), "{error}"),
        }
    }

    #[test]
    fn the_fastest_gpu_that_can_present_is_chosen_unless_one_is_named() {
        let all = "llvmpipe, Intel Iris, GeForce 4090, GeForce 680";
        check(None, all, "GeForce 4090");
        check(None, "llvmpipe, Intel Iris", "Intel Iris");
        check(Some("intel"), all, "Intel Iris");
        check(Some("0"), all, "llvmpipe");
        check(Some("4090"), all, "GeForce 4090");
        check(Some("4090"), "Intel Iris", "no GPU can show anything in this window (tried: GeF");
        check(Some("680"), all, "no GPU here has Vulkan 1.3 (found: GeForce 680)");
        check(Some("radeon"), all, "there is no GPU \"radeon\"; this machine has 0 (llvmpipe), 1");
    }
}
