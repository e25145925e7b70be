asyncapi: 3.0.0
info:
  title: Backlight Gateway
  version: 0.2.0
  description: |
    The MQTT 5 topics of one gateway, from the gateway's side. Everything is QoS 1. A request is answered at its
    Response Topic, with its Correlation Data, or else on the reply channel given here. Later releases may add
    members to any object that the gateway sends.
  license: {name: Apache-2.0}
defaultContentType: application/json

servers:
  demo: {host: 'localhost:1883', protocol: mqtt, protocolVersion: '5'}

channels:
  status:
    address: '{root}/{gateway}/status'
    description: Whether the gateway is connected. `offline` is its will.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      presence: {$ref: '#/components/messages/presence'}
  info:
    address: '{root}/{gateway}/info'
    description: What the gateway is and has, and the errors in its configuration and with its broker.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      info: {$ref: '#/components/messages/info'}
  events:
    address: '{root}/{gateway}/events'
    description: One change in a fault. In order, and at least once.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      event: {$ref: '#/components/messages/event'}
  availability:
    address: '{root}/{gateway}/display/{display}/availability'
    description: Whether the chip answers. Removed with the display.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
      display: {$ref: '#/components/parameters/display'}
    messages:
      presence: {$ref: '#/components/messages/presence'}
  state:
    address: '{root}/{gateway}/display/{display}/state'
    description: What the display shows. Removed with the display.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
      display: {$ref: '#/components/parameters/display'}
    messages:
      state: {$ref: '#/components/messages/state'}
  plan:
    address: '{root}/{gateway}/display/{display}/plan'
    description: Today's plan of the display's schedule. Removed with the schedule, and while the clock is not set.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
      display: {$ref: '#/components/parameters/display'}
    messages:
      plan: {$ref: '#/components/messages/plan'}
  telemetry:
    address: '{root}/{gateway}/display/{display}/telemetry'
    description: Lifetime counters.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
      display: {$ref: '#/components/parameters/display'}
    messages:
      telemetry: {$ref: '#/components/messages/telemetry'}
  set:
    address: '{root}/{gateway}/display/{display}/set'
    description: A command for one display.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
      display: {$ref: '#/components/parameters/display'}
    messages:
      command: {$ref: '#/components/messages/command'}
  get:
    address: '{root}/{gateway}/display/{display}/get'
    description: Asks for the state, and checks that the chip answers.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
      display: {$ref: '#/components/parameters/display'}
    messages:
      query: {$ref: '#/components/messages/query'}
  reply:
    address: '{root}/{gateway}/display/{display}/reply'
    description: Replies to commands with no usable Response Topic.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
      display: {$ref: '#/components/parameters/display'}
    messages:
      reply: {$ref: '#/components/messages/reply'}
  groupSet:
    address: '{root}/groups/{group}/set'
    description: >-
      A command for every member on every gateway. Each member replies. With `@roll-call` for the group, it takes a
      `rollCall` instead; so does a display's `get`, for one gateway.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      group: {$ref: '#/components/parameters/group'}
    messages:
      command: {$ref: '#/components/messages/command'}
  simSet:
    address: '{root}/{gateway}/sim/{bus}/set'
    description: Breaks or mends a simulated chip.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
      bus: {$ref: '#/components/parameters/bus'}
    messages:
      simRequest: {$ref: '#/components/messages/simRequest'}
  simReply:
    address: '{root}/{gateway}/sim/{bus}/reply'
    description: Replies to simulator requests with no usable Response Topic.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
      bus: {$ref: '#/components/parameters/bus'}
    messages:
      simReply: {$ref: '#/components/messages/simReply'}
  logs:
    address: '{root}/{gateway}/admin/logs'
    description: Asks for the end of the log, where `remote.admin` is on.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      logs: {$ref: '#/components/messages/logs'}
  logsReply:
    address: '{root}/{gateway}/admin/logs/reply'
    description: Replies to requests with no other Response Topic.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      adminReply: {$ref: '#/components/messages/adminReply'}
  diagnose:
    address: '{root}/{gateway}/admin/diagnose'
    description: Asks for problems, and for a display's condition and registers, where `remote.admin` is on.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      diagnose: {$ref: '#/components/messages/diagnose'}
  diagnoseReply:
    address: '{root}/{gateway}/admin/diagnose/reply'
    description: Replies to requests with no other Response Topic.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      adminReply: {$ref: '#/components/messages/adminReply'}
  restart:
    address: '{root}/{gateway}/admin/restart'
    description: Restarts the gateway, where `remote.admin` is on.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      restart: {$ref: '#/components/messages/restart'}
  restartReply:
    address: '{root}/{gateway}/admin/restart/reply'
    description: Replies to requests with no other Response Topic.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      adminReply: {$ref: '#/components/messages/adminReply'}
  configGet:
    address: '{root}/{gateway}/config/get'
    description: Reads the configuration, where remote configuration is on.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      query: {$ref: '#/components/messages/query'}
  configSet:
    address: '{root}/{gateway}/config/set'
    description: Changes the configuration, whole or not at all.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      configChange: {$ref: '#/components/messages/configChange'}
  configRollback:
    address: '{root}/{gateway}/config/rollback'
    description: Returns to a snapshot.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      configRollback: {$ref: '#/components/messages/configRollback'}
  configReply:
    address: '{root}/{gateway}/config/reply'
    description: Replies to configuration requests with no usable Response Topic.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      configReply: {$ref: '#/components/messages/configReply'}
  update:
    address: '{root}/{gateway}/admin/update'
    description: Sends, installs or reverts a signed package, where `remote.admin` is on.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      updateRequest: {$ref: '#/components/messages/updateRequest'}
  updateReply:
    address: '{root}/{gateway}/admin/update/reply'
    description: Replies to update requests with no usable Response Topic, and the message by which a trial proves the broker.
    parameters:
      root: {$ref: '#/components/parameters/root'}
      gateway: {$ref: '#/components/parameters/gateway'}
    messages:
      updateReply: {$ref: '#/components/messages/updateReply'}

operations:
  status:
    action: send
    channel: {$ref: '#/channels/status'}
    bindings: {mqtt: {qos: 1, retain: true}}
  info:
    action: send
    channel: {$ref: '#/channels/info'}
    bindings: {mqtt: {qos: 1, retain: true}}
  events:
    action: send
    channel: {$ref: '#/channels/events'}
    bindings: {mqtt: {qos: 1, retain: false}}
  availability:
    action: send
    channel: {$ref: '#/channels/availability'}
    bindings: {mqtt: {qos: 1, retain: true}}
  state:
    action: send
    channel: {$ref: '#/channels/state'}
    bindings: {mqtt: {qos: 1, retain: true}}
  plan:
    action: send
    channel: {$ref: '#/channels/plan'}
    bindings: {mqtt: {qos: 1, retain: true}}
  telemetry:
    action: send
    description: Retained where the bridge has `homeassistant = true`.
    channel: {$ref: '#/channels/telemetry'}
    bindings: {mqtt: {qos: 1, retain: false}}
  set:
    action: receive
    channel: {$ref: '#/channels/set'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/reply'}}
  get:
    action: receive
    channel: {$ref: '#/channels/get'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/reply'}}
  reply:
    action: send
    channel: {$ref: '#/channels/reply'}
    bindings: {mqtt: {qos: 1, retain: false}}
  groupSet:
    action: receive
    channel: {$ref: '#/channels/groupSet'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/reply'}}
  simSet:
    action: receive
    channel: {$ref: '#/channels/simSet'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/simReply'}}
  simReply:
    action: send
    channel: {$ref: '#/channels/simReply'}
    bindings: {mqtt: {qos: 1, retain: false}}
  logs:
    action: receive
    channel: {$ref: '#/channels/logs'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/logsReply'}}
  logsReply:
    action: send
    channel: {$ref: '#/channels/logsReply'}
    bindings: {mqtt: {qos: 1, retain: false}}
  diagnose:
    action: receive
    channel: {$ref: '#/channels/diagnose'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/diagnoseReply'}}
  diagnoseReply:
    action: send
    channel: {$ref: '#/channels/diagnoseReply'}
    bindings: {mqtt: {qos: 1, retain: false}}
  restart:
    action: receive
    channel: {$ref: '#/channels/restart'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/restartReply'}}
  restartReply:
    action: send
    channel: {$ref: '#/channels/restartReply'}
    bindings: {mqtt: {qos: 1, retain: false}}
  configGet:
    action: receive
    channel: {$ref: '#/channels/configGet'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/configReply'}}
  configSet:
    action: receive
    channel: {$ref: '#/channels/configSet'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/configReply'}}
  configRollback:
    action: receive
    channel: {$ref: '#/channels/configRollback'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/configReply'}}
  configReply:
    action: send
    channel: {$ref: '#/channels/configReply'}
    bindings: {mqtt: {qos: 1, retain: false}}
  update:
    action: receive
    channel: {$ref: '#/channels/update'}
    bindings: {mqtt: {qos: 1, retain: false}}
    reply: {channel: {$ref: '#/channels/updateReply'}}
  updateReply:
    action: send
    channel: {$ref: '#/channels/updateReply'}
    bindings: {mqtt: {qos: 1, retain: false}}

components:
  parameters:
    root: {description: The `root` of the bridge's configuration., default: backlight}
    gateway: {description: The gateway's id.}
    display: {description: The display's name.}
    group: {description: The group's name. Every display is in `all`.}
    bus: {description: The name of a simulated bus.}

  messages:
    presence: {contentType: text/plain, payload: {$ref: '#/components/schemas/presence'}}
    query: {payload: {description: 'Anything. The `id` of a JSON object is echoed.'}}
    info: {payload: {$ref: '#/components/schemas/info'}}
    event: {payload: {$ref: '#/components/schemas/event'}}
    state: {payload: {$ref: '#/components/schemas/state'}}
    plan: {payload: {$ref: '#/components/schemas/plan'}}
    telemetry: {payload: {$ref: '#/components/schemas/telemetry'}}
    command: {payload: {$ref: '#/components/schemas/command'}}
    reply: {payload: {$ref: '#/components/schemas/reply'}}
    simRequest: {payload: {$ref: '#/components/schemas/simRequest'}}
    simReply: {payload: {$ref: '#/components/schemas/simReply'}}
    logs: {payload: {$ref: '#/components/schemas/logs'}}
    diagnose: {payload: {$ref: '#/components/schemas/diagnose'}}
    restart: {payload: {$ref: '#/components/schemas/restart'}}
    adminReply: {payload: {$ref: '#/components/schemas/adminReply'}}
    configChange: {payload: {$ref: '#/components/schemas/configChange'}}
    configRollback: {payload: {$ref: '#/components/schemas/configRollback'}}
    configReply: {payload: {$ref: '#/components/schemas/configReply'}}
    updateRequest: {payload: {$ref: '#/components/schemas/updateRequest'}}
    updateReply: {payload: {$ref: '#/components/schemas/updateReply'}}

  schemas:
    presence: {type: string, enum: [online, offline]}
    id: {type: [string, number], maxLength: 128, description: 'Chosen by the caller, and echoed in the reply.'}
    time: {type: string, format: date-time, description: 'The gateway''s wall clock in UTC, which may be wrong.'}
    count: {type: integer, minimum: 0}
    register: {type: integer, minimum: 0, maximum: 255}
    channels: {type: array, items: {$ref: '#/components/schemas/count'}}
    names: {type: array, items: {type: string}}
    selection:
      description: Channel numbers and the names of channel sets, or a text such as `0-2` or `red`.
      type: [array, string]
      items: {type: [integer, string], minimum: 0}
    faultType:
      type: string
      enum: [channel-failed, thermal-shutdown, overcurrent, unreachable, chip-reset, wrong-chip, fault, events-dropped,
             bus-noisy, sensor-silent, certificate-expiring, update-installed, update-reverted]
    problem:
      type: object
      required: [file, key, message]
      properties:
        file: {type: string}
        key: {type: string, description: Empty where no single key is at fault.}
        message: {type: string}
    error:
      type: object
      required: [code, message]
      properties:
        code: {type: string, enum: [invalid-command, unknown-display, unsupported, unavailable, too-large, busy]}
        message: {type: string}

    command:
      description: >-
        The normal form. The gateway also takes the bare texts `40%`, `+10`, `ON`, `OFF` and `TOGGLE`, and the other
        spellings that the MQTT page lists.
      oneOf:
        - {type: number, minimum: 0, maximum: 100, description: A brightness.}
        - {type: number, minimum: -100, exclusiveMaximum: 0, description: A step down.}
        - type: object
          additionalProperties: false
          properties:
            id: {$ref: '#/components/schemas/id'}
            state: {type: [string, boolean], enum: ['ON', 'OFF', TOGGLE, true, false]}
            brightness: {type: number, minimum: 0, maximum: 100, description: Percent.}
            step: {type: number, minimum: -100, maximum: 100, description: Percent points from the present level.}
            for: {type: number, exclusiveMinimum: 0, description: Seconds to hold the light.}
            transition: {type: number, minimum: 0, description: Seconds.}
            channels: {$ref: '#/components/schemas/selection'}
            pwm: {$ref: '#/components/schemas/register'}
            dc: {$ref: '#/components/schemas/register'}
            action: {type: string, enum: [retry, clear, identify, auto]}
            sequence: {$ref: '#/components/schemas/sequence'}
    sequence:
      type: object
      required: [steps, step.ms]
      additionalProperties: false
      properties:
        steps: {type: array, items: {$ref: '#/components/schemas/selection'}}
        step.ms: {type: integer, minimum: 1}

    state:
      type: object
      required: [state, brightness, channels, failedChannels, faults, pwm, dc, time]
      properties:
        state: {type: string, enum: ['ON', 'OFF']}
        brightness: {type: number, minimum: 0, maximum: 100, description: As asked for; the last level while off.}
        channels: {$ref: '#/components/schemas/channels'}
        failedChannels: {$ref: '#/components/schemas/channels'}
        faults: {type: array, items: {$ref: '#/components/schemas/faultType'}}
        pwm: {$ref: '#/components/schemas/register'}
        dc: {$ref: '#/components/schemas/register'}
        currentMa: {type: number, description: 'Peak current of one lit channel, computed from `rset.ohms`.'}
        derated: {type: boolean, description: The chip may run at less current after a thermal shutdown.}
        sequence: {$ref: '#/components/schemas/sequence'}
        control: {type: string, enum: [manual, schedule, ambient, failsafe], description: Who sets the level.}
        until: {type: string, format: date-time, description: When that control is due to end.}
        time: {$ref: '#/components/schemas/time'}

    reply:
      type: object
      required: [ok, display, gateway]
      properties:
        id: {$ref: '#/components/schemas/id'}
        ok: {type: boolean}
        display: {type: string}
        gateway: {type: string}
        duplicate: {type: boolean, description: 'This step or toggle has come before, and counted then.'}
        superseded: {type: boolean, description: A newer command was folded over this one.}
        state: {$ref: '#/components/schemas/state'}
        error: {$ref: '#/components/schemas/error'}
      oneOf:
        - {required: [state], properties: {ok: {const: true}}}
        - {required: [error], properties: {ok: {const: false}}}

    event:
      type: object
      required: [journal, seq, time, gateway, type, state, severity]
      properties:
        journal: {type: string, description: 'New after each start. With seq, it tells duplicates.'}
        seq: {type: integer, minimum: 1, description: 'Rises by one, and as a rule runs on from one journal to the next.'}
        time: {$ref: '#/components/schemas/time'}
        gateway: {type: string}
        display: {type: string, description: Absent for what concerns no single display.}
        source: {type: string, description: 'What it concerns then, as `bus:i2c1`, `ambient:roof` or `mqtt:main`.'}
        type: {$ref: '#/components/schemas/faultType'}
        state: {type: string, enum: [raised, cleared]}
        severity: {type: string, enum: [minor, major, critical]}
        channel: {$ref: '#/components/schemas/count'}
        count: {type: integer, description: 'Events dropped, or changes of a damped fault that this one stands for.'}
        detail: {type: string, description: Words for people.}

    plan:
      type: object
      required: [schedule, zone, date, start, end, changes, points]
      properties:
        schedule: {type: string}
        zone: {type: string}
        date: {type: string, format: date, description: The day in that zone.}
        start: {$ref: '#/components/schemas/time'}
        end: {$ref: '#/components/schemas/time'}
        changes:
          type: array
          items:
            type: object
            required: [time, at, rule, level]
            properties:
              time: {$ref: '#/components/schemas/time'}
              at: {type: string, description: HH:MM in the zone.}
              rule: {type: string}
              level:
                description: Percent, where 0 is off; or `ambient`.
                oneOf: [{type: number, minimum: 0, maximum: 100}, {const: ambient}]
              over: {type: integer, description: The fade's seconds.}
              carried: {const: true, description: The rule began on an earlier day.}
        points:
          type: array
          description: The corners of the level's line, as seconds from `start` and percent; null where the sensor has a say.
          items: {type: array, minItems: 2, maxItems: 2, items: {type: [number, 'null']}}
    telemetry:
      type: object
      required: [gateway, display, time, onSeconds, starts, faults, channelFailures, busErrors]
      properties:
        gateway: {type: string}
        display: {type: string}
        time: {$ref: '#/components/schemas/time'}
        onSeconds: {$ref: '#/components/schemas/count'}
        starts: {$ref: '#/components/schemas/count'}
        currentMa: {type: number}
        faults: {type: object, propertyNames: {$ref: '#/components/schemas/faultType'}, additionalProperties: {$ref: '#/components/schemas/count'}}
        channelFailures: {type: object, additionalProperties: {$ref: '#/components/schemas/count'}}
        busErrors: {$ref: '#/components/schemas/count'}
        unconfirmedReads: {$ref: '#/components/schemas/count'}
        energyWh: {type: number, minimum: 0, description: 'Used by the LEDs. Computed from the settings, not measured.'}

    rollCall:
      type: object
      description: May be empty. At a Response Topic, each gateway answers with an object that has its id as `gateway`.
      properties:
        announce: {type: boolean, description: Publish all retained topics and telemetry. True with no Response Topic.}
        spreadMs: {type: number, minimum: 0, maximum: 60000, description: The longest random wait before answering.}
    info:
      type: object
      required: [gateway, version, displays, bundles, errors]
      properties:
        gateway: {type: string}
        version: {type: string}
        update: {$ref: '#/components/schemas/update'}
        displays: {type: array, items: {$ref: '#/components/schemas/displayInfo'}}
        bundles: {type: array, items: {$ref: '#/components/schemas/bundle'}}
        faults:
          type: array
          description: The standing faults of what is no display.
          items:
            type: object
            required: [type, source]
            properties:
              type: {type: string}
              source: {type: string}
        errors: {type: array, items: {$ref: '#/components/schemas/problem'}}
        truncated: {type: boolean, description: Parts were left out to fit the broker's packet size.}
        displayCount: {$ref: '#/components/schemas/count'}
        errorCount: {$ref: '#/components/schemas/count'}
    bundle:
      type: object
      required: [name, version, state]
      properties:
        name: {type: string}
        version: {type: string}
        state: {type: string, enum: [installed, resolved, starting, active, stopping]}
    displayInfo:
      type: object
      required: [name, chip]
      properties:
        name: {type: string}
        chip: {type: string}
        bus: {type: string}
        address: {type: integer}
        groups: {$ref: '#/components/schemas/names'}
        channels: {$ref: '#/components/schemas/channels'}
        channelSets: {type: object, additionalProperties: {$ref: '#/components/schemas/channels'}}
        abilities: {$ref: '#/components/schemas/names'}
        pollMs: {type: integer, description: The period in force; longer than `poll.ms` on a crowded bus.}
        details: {type: object, description: 'Settings in force, and figures computed from them.'}
        simulated:
          type: object
          required: [bus]
          properties:
            bus: {type: string}
            at: {type: string, description: 'The mux address and port, such as `0x70.3`.'}

    simRequest:
      type: object
      description: The simulator's page lists all members. `{}` only looks.
      properties:
        id: {$ref: '#/components/schemas/id'}
        at: {type: string}
        open: {$ref: '#/components/schemas/channels'}
        short: {$ref: '#/components/schemas/channels'}
        mend: {oneOf: [{$ref: '#/components/schemas/channels'}, {const: all}]}
        thermal: {type: boolean}
        overcurrent: {type: boolean}
        reset: {type: boolean}
        unplugged: {type: boolean}
    simReply:
      type: object
      required: [ok, gateway, bus]
      properties:
        id: {$ref: '#/components/schemas/id'}
        ok: {type: boolean}
        gateway: {type: string}
        bus: {type: string}
        sim: {type: object, description: The chip's condition after the request.}
        error: {$ref: '#/components/schemas/error'}

    update:
      type: object
      description: The latest package whose bundles run.
      required: [name, version, trial]
      properties:
        name: {type: string}
        version: {type: string}
        sha256: {type: string}
        partial: {const: true, description: 'In place of `sha256`, where a later installation has replaced a part of it.'}
        trial: {type: boolean}
    updateRequest:
      type: object
      required: [action]
      properties:
        id: {type: [string, number]}
        action: {enum: [status, offer, piece, install, revert]}
        sha256: {type: string, pattern: '^[0-9a-f]{64}$'}
        size: {type: integer, minimum: 0}
        offset: {type: integer, minimum: 0}
        data: {type: string, description: Base64.}
        attempt: {type: string, pattern: '^[\w-]{1,64}$'}
    updateReply:
      type: object
      required: [ok, gateway]
      properties:
        id: {type: [string, number]}
        ok: {type: boolean}
        gateway: {type: string}
        received: {type: integer, minimum: 0}
        update: {$ref: '#/components/schemas/update'}
        busy: {type: boolean}
        set: {type: string, description: A fingerprint of all the bundles that run.}
        trialSeconds: {type: integer}
        attempt: {type: string}
        result: {enum: [trial, installed, reverted, undone, refused, unknown]}
        detail: {type: string}
        error:
          type: object
          required: [code, message]
          properties:
            code:
              enum: [invalid-command, invalid-package, untrusted, too-large, not-received, unsupported, unavailable, busy]
            message: {type: string}
    configChange:
      type: object
      properties:
        id: {$ref: '#/components/schemas/id'}
        set:
          type: object
          description: Keys to merge, by configuration. `null` removes a key.
          additionalProperties: {type: object}
        delete: {$ref: '#/components/schemas/names'}
    configRollback:
      type: object
      properties:
        id: {$ref: '#/components/schemas/id'}
        snapshot: {type: integer, description: The latest if left out.}
    logs:
      type: object
      properties:
        id: {$ref: '#/components/schemas/id'}
        lines: {type: integer, minimum: 1, maximum: 1000, default: 100}
    diagnose:
      type: object
      properties:
        id: {$ref: '#/components/schemas/id'}
        display: {type: string}
    restart:
      type: object
      properties:
        id: {$ref: '#/components/schemas/id'}
    adminReply:
      required: [ok, gateway]
      type: object
      properties:
        id: {$ref: '#/components/schemas/id'}
        ok: {type: boolean}
        gateway: {type: string}
        lines: {$ref: '#/components/schemas/names'}
        why: {$ref: '#/components/schemas/names'}
        registers: {$ref: '#/components/schemas/names'}
        problems: {$ref: '#/components/schemas/names'}
        omitted: {type: integer, minimum: 1, description: How many lines did not fit.}
        error:
          type: object
          required: [code, message]
          properties:
            code:
              type: string
              enum: [invalid-command, unknown-display, busy, duplicate, unsupported, unavailable, too-large]
            message: {type: string}
    configReply:
      type: object
      required: [ok, gateway]
      properties:
        id: {$ref: '#/components/schemas/id'}
        ok: {type: boolean}
        gateway: {type: string}
        configs: {type: object, additionalProperties: {type: object}}
        overridden: {$ref: '#/components/schemas/names'}
        external: {$ref: '#/components/schemas/names'}
        snapshots: {type: array, items: {type: object}}
        changed: {$ref: '#/components/schemas/names'}
        snapshot: {type: integer}
        undoAfterSeconds: {type: integer}
        error:
          type: object
          required: [code, message]
          properties:
            code:
              type: string
              enum: [invalid-command, invalid-config, forbidden, unavailable, too-large, busy, undone]
            message: {type: string}
            problems: {type: array, items: {$ref: '#/components/schemas/problem'}}
