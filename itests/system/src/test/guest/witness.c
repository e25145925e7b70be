// SPDX-License-Identifier: Apache-2.0 OR GPL-2.0-only
/*
 * A GPIO chip and a PWM chip for the test guest, whose kernel has neither.
 * /proc/witness tells what they put out, and how often an output that was
 * live went low: on a backlight chip's EN/PWM pin, that would be a reset.
 */
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/proc_fs.h>
#include <linux/pwm.h>
#include <linux/seq_file.h>

#define LINES 4
#define CHANNELS 2

/* Every line is pulled up, so an input reads high unless its bit is set here. */
static unsigned int pulled_low;
module_param(pulled_low, uint, 0644);

static struct {
	bool held, output, high;
	unsigned int drops;
} lines[LINES];

static struct {
	struct pwm_state state;
	unsigned int drops;
} channels[CHANNELS];

static struct platform_device *device;

static int line_request(struct gpio_chip *chip, unsigned int line)
{
	lines[line].held = true;
	return 0;
}

static void line_free(struct gpio_chip *chip, unsigned int line)
{
	lines[line].held = false;
}

static int line_get(struct gpio_chip *chip, unsigned int line)
{
	return lines[line].output ? lines[line].high : !(pulled_low & BIT(line));
}

static void line_set(struct gpio_chip *chip, unsigned int line, int high)
{
	if (!high)
		lines[line].drops++;
	lines[line].high = high;
}

static int line_input(struct gpio_chip *chip, unsigned int line)
{
	lines[line].output = false;
	return 0;
}

static int line_output(struct gpio_chip *chip, unsigned int line, int high)
{
	lines[line].output = true;
	line_set(chip, line, high);
	return 0;
}

static const char *const names[LINES] = {"W0", "BL_FAULT", "BL_EN", "SPARE_EN"};

static struct gpio_chip gpio = {
    .names = names,
    .label = "witness",
    .owner = THIS_MODULE,
    .base = -1,
    .ngpio = LINES,
    .request = line_request,
    .free = line_free,
    .get = line_get,
    .set = line_set,
    .direction_input = line_input,
    .direction_output = line_output,
};

/* The same lines once more, without names: Linux 6.1 crashes on adding a chip with names beside a removed one. */
static struct gpio_chip usb;

/* Writing this parameter takes that chip away and brings it back, as replugging a USB adapter does. */
static int replug(const char *value, const struct kernel_param *parameter)
{
	gpiochip_remove(&usb);
	memset(&lines[LINES - 1], 0, sizeof(lines[0]));
	usb.base = -1;
	return gpiochip_add_data(&usb, NULL);
}
module_param_call(replug, replug, NULL, NULL, 0200);

static bool live(const struct pwm_state *state)
{
	return state->enabled && state->duty_cycle;
}

static int channel_apply(struct pwm_chip *chip, struct pwm_device *channel, const struct pwm_state *state)
{
	if (live(&channels[channel->hwpwm].state) && !live(state))
		channels[channel->hwpwm].drops++;
	channels[channel->hwpwm].state = *state;
	return 0;
}

static const struct pwm_ops pwm_ops = {
    .apply = channel_apply,
    .owner = THIS_MODULE,
};

static struct pwm_chip pwm = {
    .ops = &pwm_ops,
    .npwm = CHANNELS,
};

static int show(struct seq_file *out, void *unused)
{
	int i;

	for (i = 0; i < LINES; i++)
		seq_printf(out, "gpio%d held=%d output=%d high=%d drops=%u\n", i, lines[i].held, lines[i].output,
		           line_get(&gpio, i), lines[i].drops);
	for (i = 0; i < CHANNELS; i++)
		seq_printf(out, "pwm%d enabled=%d period=%llu duty=%llu drops=%u\n", i, channels[i].state.enabled,
		           channels[i].state.period, channels[i].state.duty_cycle, channels[i].drops);
	return 0;
}

/* There is no exit: the module lasts as long as the guest. */
static int __init witness_init(void)
{
	device = platform_device_register_simple("witness", PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(device))
		return PTR_ERR(device);
	if (!proc_create_single("witness", 0444, NULL, show))
		return -ENOMEM;
	gpio.parent = &device->dev;
	pwm.dev = &device->dev;
	usb = gpio;
	usb.label = "witness-usb";
	usb.names = NULL;
	return gpiochip_add_data(&gpio, NULL) ?: gpiochip_add_data(&usb, NULL) ?: pwmchip_add(&pwm);
}
module_init(witness_init);

MODULE_DESCRIPTION("GPIO and PWM outputs that remember what was done to them");
MODULE_LICENSE("GPL");
